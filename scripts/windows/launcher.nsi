; wifleet.exe: "wifleet open" with no console window. Its own arguments are passed on.
!include common.nsh
Icon wifleet.ico
Caption "wifleet"
SilentInstall silent

Section
  ; The service and adb inherit this folder, and Windows cannot delete one that is in use.
  SetOutPath "$PROFILE"
  ${GetParameters} $2
  !insertmacro RunWifleet "$EXEDIR" "open $2"
  ${If} $0 == "error"
    StrCpy $1 "$EXEDIR\node.exe cannot be run. Install wifleet again, or ask whether a virus scanner or a policy blocks it."
  ${EndIf}
  ${If} $0 != 0
    MessageBox MB_OK|MB_ICONSTOP|MB_SETFOREGROUND "wifleet could not be opened.$\n$\n$1"
    SetErrorLevel 1
  ${EndIf}
SectionEnd
