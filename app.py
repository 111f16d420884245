from fuzzycore.ui.running.server import stop_address_lookups
from fuzzycore.ui.shell.site import navigation

stop_address_lookups()  # This is for `streamlit run app.py`, which bypasses our command.
navigation().run()
