; The installer, for one user and with no administrator. build.sh gives VERSION, PAYLOAD and OUTPUT.
;
; It owns the folders "runtime" and "licences" and two programs, and deletes nothing else. So a file
; that a user has saved in eqbook's folder survives an upgrade and the uninstaller.

Target amd64-unicode
SetCompressor zlib ; LZMA would save a third of the size, but add minutes to each build.
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
Name "eqbook ${VERSION}"
OutFile "${OUTPUT}"
BrandingText "eqbook ${VERSION}"

!include LogicLib.nsh
!include MUI2.nsh
!include WinMessages.nsh

!define FOLDER "$LOCALAPPDATA\Programs\eqbook"
!define PYTHON '"$INSTDIR\runtime\python.exe" -I'
!define SHORTCUT "$SMPROGRAMS\eqbook.lnk"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\eqbook"

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName eqbook
VIAddVersionKey FileDescription "eqbook installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

!define MUI_ICON "${PAYLOAD}/runtime/eqbook.ico"
!define MUI_UNICON "${PAYLOAD}/runtime/eqbook.ico"
!define MUI_WELCOMEPAGE_TEXT "eqbook calculates the environmental qualification of equipment, \
  and writes records that a reviewer can check.$\r$\n$\r$\nIt will be installed for you alone, \
  in$\r$\n$INSTDIR$\r$\n$\r$\nIt needs no administrator, no Python and no network."
!define MUI_FINISHPAGE_TEXT "To start it, choose eqbook in the Start menu. It opens in your \
  browser.$\r$\n$\r$\nIn a new terminal window, the command is eqbook."
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_TEXT "Open eqbook now"
!define MUI_FINISHPAGE_RUN_FUNCTION OpenPage
!define MUI_UNCONFIRMPAGE_TEXT_TOP "eqbook will be removed. Your own files stay where they are."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Stop MESSAGE
  MessageBox MB_OK|MB_ICONSTOP "${MESSAGE}" /SD IDOK
  SetErrorLevel 2
  Abort "${MESSAGE}"
!macroend

; Windows does not let a running program be opened for writing.
!macro StopIfRunning PROGRAM
  ${If} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${If} ${Errors}
      !insertmacro Stop "eqbook is running. Press Quit on its page, and then try again."
    ${EndIf}
    FileClose $0
  ${EndIf}
!macroend

!macro StopIfInUse
  !insertmacro StopIfRunning "$INSTDIR\runtime\python.exe"
  !insertmacro StopIfRunning "$INSTDIR\runtime\pythonw.exe"
!macroend

!macro RemoveProgram
  Delete "$INSTDIR\eqbook.exe"
  RMDir /r "$INSTDIR\licences"
  RMDir /r "$INSTDIR\runtime"
  ${If} ${FileExists} "$INSTDIR\runtime\*.*"
    !insertmacro Stop "$INSTDIR\runtime could not be removed. Restart Windows, and try again."
  ${EndIf}
!macroend

; Leaves the script's exit status in $0.
!macro ChangePath ACTION
  nsExec::ExecToLog '${PYTHON} "$INSTDIR\runtime\user_path.py" ${ACTION} "$INSTDIR"'
  Pop $0
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

; The folder is fixed, even against /D, since whole folders are deleted inside it.
Function .onInit
  StrCpy $INSTDIR "${FOLDER}"
FunctionEnd

Function un.onInit
  StrCpy $INSTDIR "${FOLDER}"
FunctionEnd

Function OpenPage
  ExecShell open "${SHORTCUT}"
FunctionEnd

Section
  !insertmacro StopIfInUse
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${PAYLOAD}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"

  CreateShortcut "${SHORTCUT}" "$INSTDIR\runtime\pythonw.exe" "-I -m eqbook app" \
    "$INSTDIR\runtime\eqbook.ico" 0 SW_SHOWNORMAL "" "Environmental qualification calculations"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName eqbook
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\runtime\eqbook.ico"
  WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1

  !insertmacro ChangePath add
  ${If} $0 != 0
    !insertmacro Stop "eqbook was copied, but its Python could not run. Ask your IT department \
      to allow the programs in $INSTDIR, and then install again."
  ${EndIf}

  ; Python compiles a module when it first loads it, which would make the first start slow.
  DetailPrint "Preparing for the first start"
  nsExec::ExecToLog /TIMEOUT=180000 '${PYTHON} -c "import eqbook.app.server, eqbook.audit.reports.signatures, eqbook.report.typeset"'
  Pop $0
SectionEnd

Section Uninstall
  !insertmacro StopIfInUse
  !insertmacro ChangePath remove
  !insertmacro RemoveProgram
  Delete "${SHORTCUT}"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
SectionEnd
