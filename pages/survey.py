from pwcore.ui import shell
from pwcore.ui.survey.page import render

shell.page(render)
