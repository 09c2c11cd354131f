<?xml version="1.0"?>
<!DOCTYPE pqevents [
  <!ENTITY menu "pqClientMainWindow/menubar">
  <!ENTITY dock "pqClientMainWindow/propertiesDock/propertiesPanel">
  <!ENTITY panel "&dock;/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/PropertiesFrame/ProxyPanel">
  <!ENTITY blocks "&panel;/DataAssemblyEditor/tabWidget/qt_tabwidget_stackedwidget/hierarchyTab/hierarchy">
  <!ENTITY readers "pqClientMainWindow/pqSelectReaderDialog">
  <!ENTITY tabs "pqClientMainWindow/centralwidget/MultiViewWidget/CoreWidget">
]>
<pqevents>
  <pqevent object="&menu;" command="activate" arguments="menu_Macros"/>
  <pqevent object="&menu;/menu_Macros" command="activate" arguments="StartTrace"/>

  <pqevent object="&menu;" command="activate" arguments="menu_File"/>
  <pqevent object="&menu;/menu_File" command="activate" arguments="actionFileOpen"/>
  <pqevent object="pqClientMainWindow/FileOpenDialog" command="filesSelected"
           arguments="$PARAVIEW_DATA_ROOT/annulus.msh"/>
  <!-- If it asks for a reader:
  <pqevent object="&readers;/listWidget" command="currentChangedbyItemName"
           arguments="Gmsh Mesh Reader"/>
  <pqevent object="&readers;/okButton" command="activate" arguments=""/>
  -->
  <pqevent object="&dock;/Accept" command="activate" arguments=""/>

  <pqevent object="&menu;" command="activate" arguments="menuFilters"/>
  <pqevent object="&menu;/menuFilters/Alphabetical" command="activate" arguments="HopfColeDistance"/>

  <!-- What does not apply is hidden. -->
  <pqcheck object="&panel;/Viscosity" property="visible" arguments="true"/>
  <pqcheck object="&panel;/Summary" property="visible" arguments="true"/>
  <pqcheck object="&panel;/WallIds" property="visible" arguments="true"/>
  <pqcheck object="&panel;/Assembly" property="visible" arguments="false"/>
  <pqcheck object="&panel;/Tolerance" property="visible" arguments="false"/>
  <pqcheck object="&panel;/DataAssemblyEditor1" property="visible" arguments="false"/>
  <pqcheck object="&panel;/ReferenceExpression" property="visible" arguments="false"/>

  <!-- The wall is ticked by its name. -->
  <pqcheck object="&blocks;" property="modelItemData" arguments="0.0.1.0,wall"/>
  <pqevent object="&blocks;" command="setCheckState" arguments="0.0.1.0,2"/>
  <pqevent object="&dock;/Accept" command="activate" arguments=""/>

  <pqevent object="&panel;/Reference/ComboBox" command="activated" arguments="Expression"/>
  <pqcheck object="&panel;/ReferenceExpression" property="visible" arguments="true"/>
  <pqevent object="&panel;/ReferenceExpression/ReferenceExpression" command="set_string"
           arguments="sqrt(x^2 + y^2) - 1"/>
  <pqevent object="&dock;/Accept" command="activate" arguments=""/>

  <pqevent object="&menu;" command="activate" arguments="menu_Macros"/>
  <pqevent object="&menu;/menu_Macros" command="activate" arguments="Report"/>

  <!-- A second click adds no tab, and the map follows the next Apply. -->
  <pqevent object="&menu;" command="activate" arguments="menu_Macros"/>
  <pqevent object="&menu;/menu_Macros" command="activate" arguments="HopfColeView"/>
  <pqevent object="&menu;" command="activate" arguments="menu_Macros"/>
  <pqevent object="&menu;/menu_Macros" command="activate" arguments="HopfColeView"/>
  <pqcheck object="&tabs;" property="currentIndex" arguments="1"/>
  <pqcheck object="&tabs;" property="count" arguments="4"/>
  <pqevent object="&panel;/Correction/ComboBox" command="activated" arguments="None"/>
  <pqevent object="&dock;/Accept" command="activate" arguments=""/>
  <pqevent object="&menu;" command="activate" arguments="menu_Macros"/>
  <pqevent object="&menu;/menu_Macros" command="activate" arguments="ReportTitle"/>
</pqevents>
