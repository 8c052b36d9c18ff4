"""Pictures and exports, as plain functions without Streamlit."""
