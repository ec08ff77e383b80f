' Carries a worksheet call to Python and brings real error values back.
Option Explicit
Option Private Module

' After Python fails, calls fail at once for this long, so that a sheet does not wait once per cell.
Private Const PAUSE_SECONDS As Double = 10
Private Const COM_ERROR As Long = -2146828288
Private Const PERMISSION_DENIED As Long = 70

Private server As Object
Private lastFault As String
Private denied As Boolean
Private failedAt As Double

Public Function AskPython(ByVal functionName As String, ParamArray given() As Variant) As Variant
    Dim arguments() As Variant, values As Variant, reply As Variant, i As Long
    ReDim arguments(0 To UBound(given))
    For i = 0 To UBound(given)
        If IsObject(given(i)) Then Set arguments(i) = given(i) Else arguments(i) = given(i)
    Next i
    If HasUnion(arguments) Then
        AskPython = Failure(functionName, xlErrValue, "#VALUE! A range must be one block of cells.")
        Exit Function
    End If
    values = ValuesOf(arguments)
    If lastFault = "" Or Abs(CDbl(Now) - failedAt) * 86400 > PAUSE_SECONDS Then
        ' A server that has died is started again once.
        If Not server Is Nothing Then Exchange functionName, values, reply
        If server Is Nothing Then Exchange functionName, values, reply
    End If
    ' Excel would keep a failure until the cell's inputs change, even after the repair.
    Application.Volatile lastFault <> ""
    If lastFault = "" Then
        AskPython = WithErrors(reply)
    Else
        AskPython = Failure(functionName, xlErrNA, "#N/A Python cannot start " & lastFault & ". " & Advice())
    End If
End Function

Private Function Advice() As String
    If denied Then
        Advice = "Windows forbids it, probably by a Microsoft Defender rule, so installing again will not help. " & _
            "Run: kappa-xl doctor"
    Else
        Advice = "For the cause, run: kappa-xl doctor"
    End If
End Function

Private Sub Exchange(ByVal functionName As String, ByVal values As Variant, ByRef reply As Variant)
    On Error GoTo Failed
    If server Is Nothing Then Set server = XLPy()
    reply = server.CallUDF("kappa_xl.udfs", functionName, values)
    lastFault = ""
    Exit Sub
Failed:
    lastFault = "(" & Left$(Err.Description, 400) & ")"
    denied = Err.Number = PERMISSION_DENIED Or InStr(1, lastFault, "denied", vbTextCompare) > 0
    failedAt = CDbl(Now)
    Set server = Nothing
    XLPyAbandon
End Sub

Private Function Failure(ByVal functionName As String, ByVal code As Long, ByVal reason As String) As Variant
    If functionName = "KAPPA_WHY" Then Failure = reason Else Failure = CVErr(code)
End Function

Private Function WithErrors(ByVal reply As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(reply) Then
        reply = AsCell(reply)
    ElseIf HasTwoAxes(reply) Then
        For i = LBound(reply, 1) To UBound(reply, 1)
            For j = LBound(reply, 2) To UBound(reply, 2)
                reply(i, j) = AsCell(reply(i, j))
            Next j
        Next i
    Else
        For i = LBound(reply) To UBound(reply)
            reply(i) = AsCell(reply(i))
        Next i
    End If
    WithErrors = reply
End Function

' Python sends every number as a Double, and an error as a Long.
Private Function AsCell(ByVal value As Variant) As Variant
    If VarType(value) = vbLong Then AsCell = CVErr(value - COM_ERROR) Else AsCell = value
End Function
