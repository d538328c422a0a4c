from pwcore.ui import shell
from pwcore.ui.analysis.chances import render

shell.page(render)
