; Installs for one user. /S asks nothing, and /LOGON also starts wifleet at log-on.
!include common.nsh
!include MUI2.nsh
!include Sections.nsh
; LZMA is smaller, but far slower to build.
SetCompressor zlib
BrandingText "wifleet ${VERSION}"

!define FOLDER "$LOCALAPPDATA\Programs\wifleet"
!define MENU_ENTRY "$SMPROGRAMS\wifleet.lnk"
!define LOGON_ENTRY "$SMSTARTUP\wifleet.lnk"
!define APPS_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\wifleet"

Var WasRunning
Var DataFolder

!define MUI_ICON wifleet.ico
!define MUI_UNICON wifleet.ico
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_COMPONENTSPAGE_TEXT_TOP "wifleet is installed for you alone, and needs no administrator. If an earlier wifleet is running, it first finishes the tablets that it is writing. Your data is kept."
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TEXT "wifleet is in your Start menu. It opens in your browser."
!define MUI_FINISHPAGE_RUN "$INSTDIR\wifleet.exe"
!define MUI_FINISHPAGE_RUN_TEXT "Open wifleet now"
!insertmacro MUI_PAGE_FINISH

!define DATA_IS_KEPT "Your networks, tablets and backups are kept, with the key that opens them, in:$\r$\n$DataFolder"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. ${DATA_IS_KEPT}"
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!define MUI_FINISHPAGE_TEXT "wifleet is removed. ${DATA_IS_KEPT}$\r$\n$\r$\nInstall wifleet again to use them, or delete that folder to erase them."
!insertmacro MUI_UNPAGE_FINISH
!insertmacro MUI_LANGUAGE English

; Stops the service and deletes the program. Nothing is deleted while a wifleet still runs.
!macro RemoveProgram
  ${If} ${FileExists} "$INSTDIR\node.exe"
    DetailPrint "Stopping wifleet, after the tablets that are being written"
    ; Its exit code is not judged, as a damaged installation must still be replaceable.
    !insertmacro RunWifleet "$INSTDIR" "stop"
    ; Windows refuses to delete a program that runs, and for a moment after.
    ${For} $2 1 40
      Delete "$INSTDIR\node.exe"
      ${IfNot} ${FileExists} "$INSTDIR\node.exe"
        ${ExitFor}
      ${EndIf}
      Sleep 250
    ${Next}
    ${If} ${FileExists} "$INSTDIR\node.exe"
      MessageBox MB_OK|MB_ICONSTOP "A wifleet command is still running, so nothing was removed or replaced. Close its window, or restart the computer, and try again." /SD IDOK
      SetErrorLevel 2
      Abort
    ${EndIf}
  ${EndIf}
  RMDir /r "$INSTDIR\app"
  RMDir /r "$INSTDIR\bin"
  Delete "$INSTDIR\wifleet.exe"
  Delete "$INSTDIR\licences.txt"
  Delete "$INSTDIR\uninstall.exe"
  Delete "${MENU_ENTRY}"
  Delete "${LOGON_ENTRY}"
!macroend

Section "wifleet"
  SectionIn RO
  ; A program that runs cannot be opened for writing.
  ${If} ${FileExists} "$INSTDIR\node.exe"
    ClearErrors
    FileOpen $2 "$INSTDIR\node.exe" a
    ${IfThen} ${Errors} ${|} StrCpy $WasRunning yes ${|}
    FileClose $2
  ${EndIf}
  !insertmacro RemoveProgram

  SetOutPath "$INSTDIR"
  File /r "${STAGED}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "${MENU_ENTRY}" "$INSTDIR\wifleet.exe"
  WriteRegStr HKCU "${APPS_KEY}" DisplayName "wifleet"
  WriteRegStr HKCU "${APPS_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${APPS_KEY}" DisplayIcon "$INSTDIR\wifleet.exe"
  WriteRegStr HKCU "${APPS_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${APPS_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${APPS_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${APPS_KEY}" NoModify 1
  WriteRegDWORD HKCU "${APPS_KEY}" NoRepair 1

  ${If} $WasRunning == yes
    DetailPrint "Starting wifleet again"
    SetOutPath "$PROFILE"
    !insertmacro RunWifleet "$INSTDIR" "open --no-browser"
  ${EndIf}
SectionEnd

Section /o "Start wifleet when I log on" AtLogon
  CreateShortcut "${LOGON_ENTRY}" "$INSTDIR\wifleet.exe" "--no-browser"
SectionEnd

Function .onInit
  StrCpy $INSTDIR "${FOLDER}"
  ${GetParameters} $0
  ClearErrors
  ${GetOptions} $0 "/LOGON" $1
  ; An upgrade keeps the earlier choice.
  ${IfNot} ${Errors}
  ${OrIf} ${FileExists} "${LOGON_ENTRY}"
    !insertmacro SelectSection ${AtLogon}
  ${EndIf}
FunctionEnd

Function un.onInit
  ; Not the uninstaller's own folder: a copy of it may be run from anywhere.
  StrCpy $INSTDIR "${FOLDER}"
  ReadEnvStr $DataFolder WIFLEET_HOME
  ${IfThen} $DataFolder == "" ${|} StrCpy $DataFolder "$LOCALAPPDATA\wifleet\Data" ${|}
FunctionEnd

Section "Uninstall"
  SetOutPath "$PROFILE"
  !insertmacro RemoveProgram
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${APPS_KEY}"
SectionEnd
