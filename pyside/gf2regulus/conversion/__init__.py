"""Private. Core terms to Regulus rules (Ljunglöf 2007, section 3)."""
