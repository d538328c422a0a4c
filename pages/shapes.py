from pwcore.ui import shell
from pwcore.ui.theory.shapes import render

shell.page(render)
