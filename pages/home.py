import streamlit as st

from fuzzycore.ui.frame import framed

with framed("home"):
    st.switch_page("pages/penalty.py")
