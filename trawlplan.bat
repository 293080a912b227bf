@echo off
rem Double-click to open the workbench, or drop a workbook on this file.
title trawlplan
set "PYTHON="
for %%v in (3.14 3.13 3.12 3.11) do call :try py -%%v
call :try python
if not defined PYTHON goto nopython
%PYTHON% "%~dp0run.py" serve %*
if errorlevel 1 pause
exit /b

:try
if defined PYTHON exit /b
%* -c "pass" >nul 2>&1
if "%errorlevel%"=="0" set "PYTHON=%*"
exit /b

:nopython
echo trawlplan needs 64-bit Python 3.11 to 3.14. Install it from python.org, then start this file again.
echo README.ru.md has the steps in Russian.
pause
exit /b 1
