Option Explicit

' Excel takes the functions' help text only while a workbook is on show, which none may be when it starts.
Private WithEvents watched As Application

Private Sub Workbook_Open()
    #If Mac Then
        ' A Mac has no worksheet functions.
    #Else
        Set watched = Application
    #End If
End Sub

Private Sub watched_WorkbookActivate(ByVal Wb As Workbook)
    WelchDescribeFunctions
    If WelchDescribed Then Set watched = Nothing
End Sub
