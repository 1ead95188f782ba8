"""One module a format. Each has a `READER`, and recognises no file that another does."""
