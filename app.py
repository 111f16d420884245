from fuzzycore.ui.shell.site import navigation

navigation().run()
