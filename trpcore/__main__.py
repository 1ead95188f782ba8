"""`python -m trpcore` is `trp`."""

from trpcore.cli import main

if __name__ == "__main__":
    main()
