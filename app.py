from fuzzycore.ui.site import navigation

navigation().run()
