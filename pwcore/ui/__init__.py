"""The web app. Nothing outside this package imports Streamlit or Plotly."""
