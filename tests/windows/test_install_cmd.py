"""Which Python install.cmd chooses. The embeddable Python has no venv, so its later steps are tested with setup.exe."""

import shutil

import pytest

from ..support import ROOT

DISGUISES = {"x64": "win-amd64", "arm64": "win-arm64", "32": "win32"}


@pytest.fixture
def machine(wine, clean_profile):
    """A download in an awkward folder, and a folder on the PATH for commands that stand in for py and winget."""
    home = wine.drive / "Téléchargements & co"
    shutil.rmtree(home, ignore_errors=True)
    for part in ("installer", "kappa_xl/hosts/windows"):
        shutil.copytree(ROOT / part, home / part)
    commands = wine.drive / "commands"
    shutil.rmtree(commands, ignore_errors=True)
    commands.mkdir()

    class Machine:
        def python(self, folder, kind="x64"):
            shutil.rmtree(folder, ignore_errors=True)
            python = wine.new_python(folder, with_package=False)
            with next(folder.glob("*._pth")).open("a") as search_path:
                search_path.write("import site\n")
            (folder / "sitecustomize.py").write_text(
                f"import sysconfig\nsysconfig.get_platform = lambda: {DISGUISES[kind]!r}"
            )
            return python

        def command(self, name, *lines):
            (commands / f"{name}.cmd").write_text("\r\n".join(["@echo off", *lines, ""]))

        def run(self, *on_path, option="/choose"):
            path = ";".join(wine.windows(folder) for folder in (commands, *on_path))
            (commands / "go.cmd").write_text(f'@cd /d "%DOWNLOAD%"\r\n@installer\\install.cmd {option}\r\n')
            return wine.run("cmd", "/c", commands / "go.cmd", env={"WINEPATH": path, "DOWNLOAD": wine.windows(home)})

    return Machine()


def test_a_suitable_python_on_the_path_is_used(wine, machine):
    done = machine.run(machine.python(wine.drive / "good").parent)
    assert (done.returncode, done.stdout.strip()) == (0, "Using python")


def test_the_launcher_is_asked_for_another_if_its_first_cannot_work(wine, machine):
    arm, good = (wine.windows(machine.python(wine.drive / kind, kind)) for kind in ("arm64", "x64"))
    machine.command(
        "py",
        'if "%1"=="-3" goto arm',
        'if not "%1"=="-3.12-64" exit /b 103',
        f"{good} %2 %3",
        "exit /b %errorlevel%",
        ":arm",
        f"{arm} %2 %3",
    )
    done = machine.run()
    assert (done.returncode, "ARM64" in done.stdout, done.stdout.split()[-2:]) == (0, True, ["py", "-3.12-64"])


@pytest.mark.parametrize(
    ("folder", "kind", "cause"),
    [
        ("Program Files/WindowsApps/Python", "x64", "Microsoft Store"),
        ("arm", "arm64", "ARM64"),
        ("old", "32", "32-bit"),
    ],
)
def test_one_that_cannot_work_is_passed_over_for_wingets(wine, machine, folder, kind, cause):
    unsuitable, programs = machine.python(wine.drive / folder, kind).parent, wine.local / "Programs" / "Python"
    machine.python(programs / "Python311-arm64", "arm64")
    machine.command("winget", "echo winget %*")
    done = machine.run(unsuitable)
    assert (done.returncode, cause in done.stdout, "--architecture x64" in done.stdout) == (1, True, True)
    assert "64-bit Python for x86" in done.stdout.split("--architecture")[1]

    machine.python(wine.drive / "fetched")
    machine.command("winget", f'move C:\\fetched "{wine.windows(programs / "Python312")}"')
    done = machine.run(unsuitable)
    assert (done.returncode, done.stdout.strip().endswith('Python312\\python.exe"')) == (0, True)


def test_a_failure_leaves_the_earlier_installation(wine, machine):
    (earlier := wine.local / "kappa-xl" / "environments" / "env-1").mkdir(parents=True)
    done = machine.run(machine.python(wine.drive / "good").parent, option="")
    assert (done.returncode, "is unchanged" in done.stdout, list(earlier.parent.iterdir())) == (1, True, [earlier])
