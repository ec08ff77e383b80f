"""Installing on Windows: which Pythons can work, the steps that both installers share, and setup.exe."""
