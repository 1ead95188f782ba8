"""Plan the order of repairs in an optical network after a disaster."""
