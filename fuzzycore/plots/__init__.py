"""Plotly figures of problems and results, with no Streamlit."""
