from pwcore.ui import shell
from pwcore.ui.theory.types_program import render

shell.page(render)
