from pwcore.ui import shell
from pwcore.ui.theory.hardness import render

shell.page(render)
