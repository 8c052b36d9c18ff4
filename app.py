"""The entry point: `streamlit run app.py`."""

from netbuild.ui.shell import navigate

navigate()
