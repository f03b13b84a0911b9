; What the installer and the launcher share.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
Name "wifleet"
OutFile "${OUTPUT}"

; Windows wants four numbers, and nothing after them.
!searchparse "${VERSION}-" "" VERSION_NUMBERS "-"
VIProductVersion "${VERSION_NUMBERS}.0"
VIAddVersionKey ProductName "wifleet"
VIAddVersionKey FileDescription "wifleet"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

!include FileFunc.nsh
!include LogicLib.nsh

; Runs a wifleet command with no console window. $0 gets its exit code, and $1 its output.
!macro RunWifleet FOLDER ARGUMENTS
  nsExec::ExecToStack '"${FOLDER}\node.exe" "${FOLDER}\app\dist\main.js" ${ARGUMENTS}'
  Pop $0
  Pop $1
  ; nsExec read the output in the computer's own code page, and Node wrote UTF-8.
  System::Call 'kernel32::MultiByteToWideChar(i 65001, i 0, m r1, i -1, w .r1, i ${NSIS_MAX_STRLEN})'
!macroend
