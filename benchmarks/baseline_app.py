"""The page to beat: it solves nothing, and shows ready-made figures with st.plotly_chart."""

import json
import sys
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st


@st.cache_resource
def ready_made(page: str) -> list[list[go.Figure]]:
    """For each position of the slider, the figures that the real page showed."""
    positions = json.loads((Path(sys.argv[1]) / f"{page}.json").read_text("utf-8"))
    return [[go.Figure(spec) for spec in figures] for figures in positions]


st.set_page_config(layout="wide")
positions = ready_made(st.query_params["page"])
position = st.slider("Position", 0, len(positions) - 1)
columns = st.columns([5, 8, 8])[1:]
for number, figure in enumerate(positions[position]):
    columns[number % 2].plotly_chart(
        figure, theme=None, key=f"figure-{number}", height=figure.layout.height
    )
