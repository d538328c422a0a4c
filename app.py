"""The web app: `streamlit run app.py`, or `pwcore app`."""

from pwcore.ui import shell

shell.run()
