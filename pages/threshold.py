from pwcore.ui import shell
from pwcore.ui.analysis.threshold import render

shell.page(render)
