@echo off
rem Runs kappa from an unpacked archive.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" --enable-native-access=ALL-UNNAMED -version >nul 2>&1
if errorlevel 1 (
  echo kappa: Java was not found, or is too old. Install Java 17 or later, or set JAVA_HOME to it. 1>&2
  exit /b 1
)
set "FLAGS=--enable-native-access=ALL-UNNAMED"
rem Only Java 23 and later know this flag.
"%JAVA%" --sun-misc-unsafe-memory-access=allow -version >nul 2>&1
if not errorlevel 1 set "FLAGS=%FLAGS% --sun-misc-unsafe-memory-access=allow"
"%JAVA%" %FLAGS% %JAVA_OPTS% -cp "%~dp0..\lib\*" io.kappa.cli.Kappa %*
exit /b %ERRORLEVEL%
