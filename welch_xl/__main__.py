"""``python -m welch_xl`` is the ``welch-xl`` command, for machines where that is not on the path."""

from welch_xl.cli import main

if __name__ == "__main__":
    main(prog_name="welch-xl")
