Option Explicit

Private WithEvents host As Application

Private Sub Workbook_Open()
    Dim book As Object
    Set host = Application
    For Each book In Application.Workbooks
        AdoptWorkbook book
    Next book
    EnsureHelp Me
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    WorkbookOpened Wb, Application.ProtectedViewWindows.Count
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    WorkbookActivated Wb
    EnsureHelp Me
End Sub
