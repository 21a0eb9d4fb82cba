"""Private. Joins the stages into the functions that `gf2regulus` exports."""
