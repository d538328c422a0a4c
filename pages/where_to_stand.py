from pwcore.ui import shell
from pwcore.ui.analysis.where_to_stand import render

shell.page(render)
