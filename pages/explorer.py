from pwcore.ui import shell
from pwcore.ui.explorer.page import render

shell.page(render)
