Option Explicit

Private WithEvents host As Application
Private helpRegistered As Boolean

Private Sub Workbook_Open()
    Dim book As Object
    Set host = Application
    For Each book In Application.Workbooks
        AdoptWorkbook book
    Next book
    EnsureHelp
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    AdoptWorkbook Wb
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    EnsureHelp
End Sub

' MacroOptions fails while no workbook is visible, so it is tried until it works.
Private Sub EnsureHelp()
    If helpRegistered Then Exit Sub
    On Error GoTo NotYet
    RegisterHelp
    helpRegistered = True
NotYet:
    Me.Saved = True
End Sub
