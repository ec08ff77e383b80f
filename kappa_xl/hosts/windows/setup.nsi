; kappa-xl for one user: no administrator rights and no network. build.py defines VERSION, FILES, SIZE_KB and OUTPUT.
Target amd64-unicode
RequestExecutionLevel user
SetCompressor zlib
ManifestDPIAware true
Name "kappa-xl ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\kappa-xl"
ShowInstDetails show

!include LogicLib.nsh
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\kappa-xl"

PageEx license
  Caption ": What it holds"
  LicenseText "Close Excel, then choose Install. kappa-xl is installed for you alone, with these parts:" "Install"
  LicenseData "${FILES}/PARTS.txt"
PageExEnd
Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

Var Environment

; Leaves the exit code in $0 and what was printed in $1. A silent run has only the log to say it in.
!macro RunStep PYTHON STEP
  nsExec::ExecToStack '"${PYTHON}" -m kappa_xl.hosts.windows.steps ${STEP} "$INSTDIR\."'
  Pop $0
  Pop $1
  ${If} $0 == "error"
    StrCpy $1 "Python could not be started. A security policy may forbid programs in $INSTDIR."
  ${EndIf}
  DetailPrint "$1"
  FileOpen $2 "$INSTDIR\setup.log" w
  FileWrite $2 "$1"
  FileClose $2
!macroend

Section
  ; Each run gets a new folder, so that the old one keeps working if this one fails.
  StrCpy $3 0
  ${Do}
    IntOp $3 $3 + 1
    StrCpy $Environment "$INSTDIR\environments\env-$3"
  ${LoopWhile} ${FileExists} "$Environment"
  DetailPrint "Copying Python and kappa-xl"
  SetDetailsPrint textonly
  SetOutPath "$Environment"
  ClearErrors
  File /r "${FILES}/*"
  SetOutPath "$INSTDIR"
  SetDetailsPrint both

  ${If} ${Errors}
    StrCpy $0 1
    StrCpy $1 "Not all files could be written. Is the disk full?"
  ${Else}
    DetailPrint "Checking that it answers, then setting up the add-in"
    !insertmacro RunStep "$Environment\python.exe" finish
  ${EndIf}
  ${If} $0 != 0
    SetDetailsPrint none
    RMDir /r "$Environment"
    SetDetailsPrint both
    MessageBox MB_ICONSTOP "kappa-xl was not installed. An earlier installation is unchanged.$\n$\n$1" /SD IDOK
    SetErrorLevel 2
    Abort
  ${EndIf}

  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKCU "${ENTRY}" DisplayName "kappa-xl"
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${SIZE_KB}
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
SectionEnd

Section Uninstall
  SetOutPath "$TEMP"
  ; install.cmd may have put another Python in the place of ours since.
  StrCpy $4 ""
  FindFirst $5 $6 "$INSTDIR\environments\env-*"
  ${DoWhile} $6 != ""
    ${If} ${FileExists} "$INSTDIR\environments\$6\Lib\site-packages\kappa_xl\hosts\windows\steps.py"
      StrCpy $4 "$INSTDIR\environments\$6\python.exe"
      ${IfNot} ${FileExists} "$4"
        StrCpy $4 "$INSTDIR\environments\$6\Scripts\python.exe"
      ${EndIf}
    ${EndIf}
    FindNext $5 $6
  ${Loop}
  FindClose $5

  ${If} $4 != ""
    !insertmacro RunStep "$4" remove
    ${If} $0 != 0
      MessageBox MB_ICONSTOP "kappa-xl was not removed.$\n$\n$1" /SD IDOK
      SetErrorLevel 2
      Abort
    ${EndIf}
  ${EndIf}

  SetDetailsPrint textonly
  RMDir /r "$INSTDIR\environments"
  Delete "$INSTDIR\kappa-xl.cmd"
  Delete "$INSTDIR\setup.log"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${ENTRY}"
SectionEnd
