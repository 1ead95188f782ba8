"""The panels that the pages are put together from."""
