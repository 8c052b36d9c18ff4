"""Starting the app from the command line."""

from pathlib import Path

from streamlit.web import cli


def serve(script: Path, options: list[str]) -> int:
    """Streamlit reads the theme and server settings from the .streamlit folder beside the script."""
    cli.main(["run", str(script), *options], prog_name="streamlit")
    return 0
