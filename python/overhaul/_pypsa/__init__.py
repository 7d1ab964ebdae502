"""The bridge to PyPSA. It works on the network that it is given, and never imports PyPSA itself."""
