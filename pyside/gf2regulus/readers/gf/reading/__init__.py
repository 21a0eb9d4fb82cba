"""From the bytes of one GF file to its header and its definitions."""
