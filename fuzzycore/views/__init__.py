"""How each page is shown, as plain data that needs no Streamlit."""
