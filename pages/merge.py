from netbuild.ui.merge.page import show
from netbuild.ui.shell import open_page

open_page(show)
