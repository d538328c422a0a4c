from pwcore.ui import shell
from pwcore.ui.analysis.fit import render

shell.page(render)
