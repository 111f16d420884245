"""This package makes Plotly figures of problems and results, without Streamlit."""
