' Points the formulas of a workbook that has just been opened at this copy of the add-in.
Option Explicit
Option Private Module

Public Sub AdoptWorkbook(ByVal book As Object)
    Dim wasSaved As Boolean
    ' A protected or shared workbook may refuse any of this, which must not stop it from opening.
    On Error Resume Next
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    RelinkWorkbook book, ThisWorkbook.FullName
    BindFormulas book
    book.Saved = wasSaved
End Sub

' Excel saves the add-in's path in each workbook, and a colleague's path differs.
Public Sub RelinkWorkbook(ByVal book As Object, ByVal ownPath As String)
    Dim links As Variant, link As Variant
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        If StrComp(link, ownPath, vbTextCompare) <> 0 Then
            If FileNameOf(link) = ADDIN_FILE Or FileNameOf(link) = FileNameOf(ownPath) Then
                book.ChangeLink link, ownPath, xlLinkTypeExcelLinks
            End If
        End If
    Next link
End Sub

Private Function FileNameOf(ByVal path As String) As String
    FileNameOf = LCase$(Mid$(path, InStrRev(Replace(path, "/", "\"), "\") + 1))
End Function

' Entering a formula again makes Excel look its names up. One #NAME? is the sign that all need it, since IFERROR
' may hide the others.
Public Sub BindFormulas(ByVal book As Object)
    Dim sheet As Object, mode As Long
    If Not HasUnboundFormula(book) Then Exit Sub
    mode = Application.Calculation
    Application.Calculation = xlCalculationManual
    On Error Resume Next
    For Each sheet In book.Worksheets
        BindSheet sheet
    Next sheet
    Application.Calculation = mode
End Sub

Private Function HasUnboundFormula(ByVal book As Object) As Boolean
    Dim sheet As Object, found As Object, cell As Object
    ' A generated workbook shows stored values until it is calculated; its first sheet has a formula to test.
    If IsGenerated(book) Then book.Worksheets(1).Calculate
    For Each sheet In book.Worksheets
        Set found = FormulaCells(sheet, xlErrors)
        If Not found Is Nothing Then
            For Each cell In found.Cells
                If CStr(cell.Value2) = CStr(CVErr(xlErrName)) Then HasUnboundFormula = CallsUs(cell.Formula)
                If HasUnboundFormula Then Exit Function
            Next cell
        End If
    Next sheet
End Function

Private Function IsGenerated(ByVal book As Object) As Boolean
    On Error Resume Next
    IsGenerated = Len(book.Names("KappaXlFormat").Name) > 0
End Function

Private Function FormulaCells(ByVal sheet As Object, ByVal results As Long) As Object
    On Error Resume Next
    Set FormulaCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas, results)
End Function

Private Sub BindSheet(ByVal sheet As Object)
    Dim found As Object, cell As Object
    Set found = FormulaCells(sheet, xlErrors + xlLogical + xlNumbers + xlTextValues)
    If found Is Nothing Then Exit Sub
    For Each cell In found.Cells
        If CallsUs(cell.Formula) Then EnterAgain cell
    Next cell
End Sub

Private Sub EnterAgain(ByVal cell As Object)
    On Error Resume Next
    If cell.HasArray Then
        If cell.Address = cell.CurrentArray.Cells(1, 1).Address Then cell.CurrentArray.FormulaArray = cell.FormulaArray
    Else
        ' Formula2 keeps a spill; Excel 2019 and earlier do not have it.
        cell.Formula2 = cell.Formula2
        If Err.Number = 438 Then cell.Formula = cell.Formula
    End If
End Sub

Private Function CallsUs(ByVal formula As String) As Boolean
    Dim functionName As Variant
    If InStr(formula, "(") = 0 Then Exit Function
    For Each functionName In Split(FUNCTION_NAMES, " ")
        If InStr(1, formula, functionName & "(", vbTextCompare) > 0 Then CallsUs = True
    Next functionName
End Function
