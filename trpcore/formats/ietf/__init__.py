"""The layered networks of RFC 8345."""
