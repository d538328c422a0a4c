from pwcore.ui import shell
from pwcore.ui.analysis.compare import render

shell.page(render)
