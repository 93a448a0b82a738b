Attribute VB_Name = "WelchGuard"
Option Explicit
Option Private Module

Public WelchRibbonLoaded As Boolean
Public WelchDescribed As Boolean ' Excel has taken the help text of the worksheet functions
Private working As Boolean

' welch-xl doctor --excel asks this.
Function WelchState() As String
    WelchState = "loaded"
    If WelchRibbonLoaded Then WelchState = WelchState & " ribbon"
    If WelchDescribed Then WelchState = WelchState & " help"
End Function

' Starts Python on Windows and waits for it. Excel takes clicks meanwhile.
Function WelchExecute(pythonCommand As String, interpreter As String, pythonPath As String) As Integer
    WelchExecute = -1
    If working Then
        MsgBox "welch-xl is still working on your last click. Wait for it.", vbExclamation, "welch-xl"
        Exit Function
    End If
    working = True
    On Error GoTo refused
    WelchExecute = ExecuteWindows(False, pythonCommand, interpreter, pythonPath)
    working = False
    Exit Function
refused:
    working = False
    MsgBox WelchRefusal(Err.Number, Err.Description), vbExclamation, "welch-xl"
End Function

Private Function WelchRefusal(ByVal number As Long, ByVal description As String) As String
    If number = 70 Or number = -2147024891 Then ' permission denied, access is denied
        WelchRefusal = "Windows does not let Excel start Python. Ask your IT department for an exception to " & _
            "Microsoft Defender's rule ""Block all Office applications from creating child processes"". " & _
            "Until then, welch-xl plan in a terminal makes the same sheets."
    Else
        WelchRefusal = "Excel could not start Python (" & description & "). Run welch-xl doctor in a terminal."
    End If
End Function

' RunPython asks this before it starts Python.
Function WelchMayRun(ByVal interpreter As String) As Boolean
    Dim obstacle As String
    obstacle = WelchObstacle(interpreter)
    If obstacle <> "" Then MsgBox obstacle, vbExclamation, "welch-xl"
    WelchMayRun = (obstacle = "")
End Function

Private Function WelchObstacle(ByVal interpreter As String) As String
    If interpreter = "" Then
        WelchObstacle = "The add-in does not know where Python is. Run welch-xl install in a terminal."
        Exit Function
    End If
    If ActiveWorkbook Is Nothing Then
        #If Mac Then
            ' A Mac's VBA has no ProtectedViewWindows.
        #Else
            If Application.ProtectedViewWindows.Count > 0 Then
                WelchObstacle = "This workbook is in Protected View. Click Enable Editing, then click again."
                Exit Function
            End If
        #End If
        Workbooks.Add ' Python finds Excel through a workbook
    End If
    #If Mac Then
        WelchObstacle = WelchNameObstacle(ActiveWorkbook.Name, True)
    #Else
        WelchObstacle = WelchNameObstacle(ActiveWorkbook.Name, False)
    #End If
End Function

' The workbook's name travels on a command line, where some signs would be read as instructions.
Function WelchNameObstacle(ByVal bookName As String, ByVal onMac As Boolean) As String
    Dim signs As String, i As Long
    signs = "="
    If onMac Then signs = signs & "$`|\" & Chr(34)
    If Not onMac And bookName Like "*%*%*" Then signs = signs & "%"
    For i = 1 To Len(signs)
        If InStr(bookName, Mid(signs, i, 1)) > 0 Then
            WelchNameObstacle = "Save the workbook under a name without " & Mid(signs, i, 1) & ", then click again."
        End If
    Next i
End Function
