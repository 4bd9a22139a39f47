"""`python -m eqbook`."""

from eqbook.cli import main

if __name__ == "__main__":
    main()
