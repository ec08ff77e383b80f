@echo off
rem Double-click to put kappa-xl in a private Python environment and install its worksheet functions.
rem It needs no administrator rights. Every path is quoted, because it may hold spaces or an ampersand.
setlocal DisableDelayedExpansion
cd /d "%~dp0"
set "ROOT=%LOCALAPPDATA%\kappa-xl"
rem Each run gets a new environment, so that the old one keeps working if this one fails.
:name
set "NAME=env-%RANDOM%%RANDOM%"
set "NEW=%ROOT%\environments\%NAME%"
if exist "%NEW%" goto name
if not exist "%~dp0..\pyproject.toml" goto unpack

set "RECENT=import sys; sys.exit(sys.version_info < (3, 11))"
set "FETCHED=%LOCALAPPDATA%\Programs\Python\Python312\python.exe"
py -3 -c "%RECENT%" >nul 2>&1 && py -3 -m venv "%NEW%" && goto install
python -c "%RECENT%" >nul 2>&1 && python -m venv "%NEW%" && goto install
if not exist "%FETCHED%" winget install --exact --id Python.Python.3.12 --scope user
if not exist "%FETCHED%" goto nopython
"%FETCHED%" -m venv "%NEW%" || goto failed

:install
echo Installing kappa-xl. This takes a minute or two.
"%NEW%\Scripts\python.exe" -m pip install --quiet --disable-pip-version-check "%~dp0.." || goto failed
"%NEW%\Scripts\python.exe" -P -m kappa_xl install excel || goto failed
rem Calc must move to the new environment too before the old ones can go.
"%NEW%\Scripts\python.exe" -P -c "from kappa_xl.hosts.calc import setup; raise SystemExit(bool(setup.obstacle()))" || goto tidy
"%NEW%\Scripts\python.exe" -P -m kappa_xl install calc || goto done

:tidy
for /d %%E in ("%ROOT%\environments\env-*") do if /i not "%%~nxE"=="%NAME%" rmdir /s /q "%%~E"

:done
>"%ROOT%\kappa-xl.cmd" echo @"%%~dp0environments\%NAME%\Scripts\kappa-xl.exe" %%*
echo The command is: "%ROOT%\kappa-xl.cmd"
pause
exit /b 0

:unpack
echo Unpack the whole download first, then run this file from its installer folder.
goto failed

:nopython
echo Python 3.11 or later is needed. Install it for your own user from python.org, then run this again.

:failed
if exist "%NEW%" rmdir /s /q "%NEW%"
echo kappa-xl was not installed. An earlier installation is unchanged.
pause
exit /b 1
