from pwcore.ui import shell
from pwcore.ui.analysis.seats.page import render

shell.page(render)
