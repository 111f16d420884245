"""Streamlit's own command, kept from asking other hosts for this machine's addresses."""

import socket

import psutil
from streamlit import net_util
from streamlit.web import cli


def stop_address_lookups() -> None:
    """Replace the look-ups that Streamlit makes for its banner and for its check of origins.

    No option turns off the second, short of letting every other site connect.
    """
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=_network_address)


def _network_address() -> str | None:
    """Return an address that this machine has on its network, without opening a socket."""
    running = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = (a for name, group in psutil.net_if_addrs().items() if name in running for a in group)
    addresses = (a.address for a in found if a.family == socket.AF_INET)
    return next((a for a in addresses if not a.startswith(("127.", "169.254."))), None)


if __name__ == "__main__":
    stop_address_lookups()
    cli.main(prog_name="streamlit")
