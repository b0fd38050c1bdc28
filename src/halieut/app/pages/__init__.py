"""The pages of the app. Each module has a `show` that draws one."""
