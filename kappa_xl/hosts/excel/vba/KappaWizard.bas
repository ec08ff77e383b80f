' Puts the functions' help in Insert Function.
Option Explicit
Option Private Module

' Each try makes the window flicker, and may clear the clipboard.
Private Const MOST_TRIES As Long = 3

Private registered As Boolean
Private tries As Long

' MacroOptions refuses a hidden workbook, which an add-in is, so it is one for a moment only.
Public Sub EnsureHelp(ByVal addin As Object)
    Dim events As Boolean, updating As Boolean
    If registered Or tries >= MOST_TRIES Then Exit Sub
    tries = tries + 1
    events = Application.EnableEvents
    updating = Application.ScreenUpdating
    ' Whatever fails, the add-in must be hidden again. It is then tried at the next chance.
    On Error Resume Next
    Application.EnableEvents = False
    Application.ScreenUpdating = False
    addin.IsAddin = False
    Err.Clear
    RegisterHelp
    registered = (Err.Number = 0)
    addin.IsAddin = True
    addin.Saved = True
    Application.ScreenUpdating = updating
    Application.EnableEvents = events
End Sub
