<?xml version="1.0"?>
<!DOCTYPE pqevents [
  <!ENTITY menu "pqClientMainWindow/menubar">
  <!ENTITY dock "pqClientMainWindow/propertiesDock/propertiesPanel">
  <!ENTITY panel "&dock;/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/PropertiesFrame/ProxyPanel">
]>
<pqevents>
  <pqevent object="&menu;" command="activate" arguments="menu_Macros"/>
  <pqevent object="&menu;/menu_Macros" command="activate" arguments="StartTrace"/>

  <pqevent object="&menu;" command="activate" arguments="menu_File"/>
  <pqevent object="&menu;/menu_File" command="activate" arguments="actionFileOpen"/>
  <pqevent object="pqClientMainWindow/FileOpenDialog" command="filesSelected"
           arguments="$PARAVIEW_DATA_ROOT/annulus.vtk"/>
  <pqevent object="&dock;/Accept" command="activate" arguments=""/>

  <pqevent object="&menu;" command="activate" arguments="menuFilters"/>
  <pqevent object="&menu;/menuFilters/Alphabetical" command="activate" arguments="HopfColeDistance"/>

  <!-- What does not apply is hidden. -->
  <pqcheck object="&panel;/Viscosity" property="visible" arguments="true"/>
  <pqcheck object="&panel;/Tolerance" property="visible" arguments="false"/>
  <pqcheck object="&panel;/DataAssemblyEditor" property="visible" arguments="false"/>
  <pqcheck object="&panel;/ReferenceExpression" property="visible" arguments="false"/>

  <pqevent object="&panel;/WallIds/TreeWidget" command="setCheckState" arguments="0.0,2"/>
  <pqevent object="&dock;/Accept" command="activate" arguments=""/>

  <pqevent object="&panel;/Reference/ComboBox" command="activated" arguments="Expression"/>
  <pqcheck object="&panel;/ReferenceExpression" property="visible" arguments="true"/>
  <pqevent object="&panel;/ReferenceExpression/ReferenceExpression" command="set_string"
           arguments="sqrt(x^2 + y^2) - 1"/>
  <pqevent object="&dock;/Accept" command="activate" arguments=""/>

  <pqevent object="&menu;" command="activate" arguments="menu_Macros"/>
  <pqevent object="&menu;/menu_Macros" command="activate" arguments="Report"/>

  <pqevent object="&menu;" command="activate" arguments="menu_Macros"/>
  <pqevent object="&menu;/menu_Macros" command="activate" arguments="HopfColeView"/>
  <pqcheck object="pqClientMainWindow/centralwidget/MultiViewWidget/CoreWidget"
           property="currentIndex" arguments="1"/>
</pqevents>
