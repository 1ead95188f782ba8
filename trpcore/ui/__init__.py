"""The dashboard's parts. This is the only package that imports Streamlit."""
