@echo off
rem Double-click to put kappa-xl in a private Python environment and install its worksheet functions.
rem It needs no administrator rights. Every path is quoted, because it may hold spaces or an ampersand.
rem With /choose it only says which Python it would use. Steps are joined by errorlevel, which Wine also gets right.
setlocal DisableDelayedExpansion
cd /d "%~dp0.."
set "ROOT=%LOCALAPPDATA%\kappa-xl"
set "CHECK=kappa_xl\hosts\windows\suitability.py"
set "NEW="
if not exist "%CHECK%" goto unpack

call :choose
if defined PYTHON goto chosen
echo No suitable Python was found, so winget is asked for one.
call winget install --exact --id Python.Python.3.12 --scope user --architecture x64
call :choose
if not defined PYTHON goto nopython

:chosen
echo Using %PYTHON%
if /i "%~1"=="/choose" exit /b 0

rem Each run gets a new environment, so that the old one keeps working if this one fails.
:name
set "NEW=%ROOT%\environments\env-%RANDOM%%RANDOM%"
if exist "%NEW%" goto name
%PYTHON% -m venv "%NEW%"
if errorlevel 1 goto failed
echo Installing kappa-xl. This takes a minute or two.
"%NEW%\Scripts\python.exe" -m pip install --quiet --disable-pip-version-check .
if errorlevel 1 goto noindex
"%NEW%\Scripts\python.exe" -P -m kappa_xl.hosts.windows.steps finish "%ROOT%"
if errorlevel 1 goto failed
pause
exit /b 0

rem Sets PYTHON to the first 64-bit x86 Python of 3.11 or later that is not from the Microsoft Store.
:choose
set "PYTHON="
for %%V in (3 3.14-64 3.13-64 3.12-64 3.11-64) do call :try_launcher %%V
set "CANDIDATE=python"
call :try
for %%D in (Python314 Python313 Python312 Python311) do call :try_folder %%D
exit /b 0

:try_launcher
if defined PYTHON exit /b 0
call py -%1 -I "%CHECK%" 2>nul
if errorlevel 1 exit /b 0
set "PYTHON=call py -%1"
exit /b 0

:try_folder
set CANDIDATE="%LOCALAPPDATA%\Programs\Python\%~1\python.exe"

:try
if defined PYTHON exit /b 0
%CANDIDATE% -I "%CHECK%" 2>nul
if errorlevel 1 exit /b 0
set PYTHON=%CANDIDATE%
exit /b 0

:unpack
echo Unpack the whole download first, then run this file from its installer folder.
goto failed

:nopython
echo kappa-xl needs the 64-bit Python for x86, 3.11 or later, and not from the Microsoft Store. That holds on ARM too.
echo Install it for your own user from python.org, or use kappa-xl-setup.exe, which brings its own.
goto failed

:noindex
echo The packages could not be installed. Without a route to a package index, use kappa-xl-setup.exe.

:failed
if defined NEW rmdir /s /q "%NEW%" 2>nul
echo kappa-xl was not installed. An earlier installation is unchanged.
if /i not "%~1"=="/choose" pause
exit /b 1
