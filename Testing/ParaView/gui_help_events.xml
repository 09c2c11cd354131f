<?xml version="1.0"?>
<!DOCTYPE pqevents [
  <!ENTITY menu "pqClientMainWindow/menubar">
  <!ENTITY dock "pqClientMainWindow/propertiesDock/propertiesPanel">
]>
<pqevents>
  <pqevent object="&menu;" command="activate" arguments="menu_File"/>
  <pqevent object="&menu;/menu_File" command="activate" arguments="actionFileOpen"/>
  <pqevent object="pqClientMainWindow/FileOpenDialog" command="filesSelected"
           arguments="$PARAVIEW_DATA_ROOT/annulus.vtk"/>
  <pqevent object="&dock;/Accept" command="activate" arguments=""/>
  <pqevent object="&menu;" command="activate" arguments="menuFilters"/>
  <pqevent object="&menu;/menuFilters/Alphabetical" command="activate" arguments="HopfColeDistance"/>

  <pqevent object="&dock;/Help" command="activate" arguments=""/>
  <pqcheck object="pqClientMainWindow/pqHelpWindow/1QTextBrowser0" property="documentTitle"
           arguments="Hopf-Cole Distance"/>
</pqevents>
