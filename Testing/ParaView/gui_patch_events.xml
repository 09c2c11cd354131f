<?xml version="1.0"?>
<!DOCTYPE pqevents [
  <!ENTITY menu "pqClientMainWindow/menubar">
  <!ENTITY pipeline "pqClientMainWindow/pipelineBrowserDock/pipelineBrowser">
  <!ENTITY dock "pqClientMainWindow/propertiesDock/propertiesPanel">
  <!ENTITY panel "&dock;/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/PropertiesFrame/ProxyPanel">
  <!ENTITY blocks "&panel;/DataAssemblyEditor/tabWidget/qt_tabwidget_stackedwidget/hierarchyTab/hierarchy">
  <!ENTITY regions "&panel;/MeshRegions/ArraySelectionWidget">
]>
<pqevents>
  <pqevent object="&menu;" command="activate" arguments="menu_Macros"/>
  <pqevent object="&menu;/menu_Macros" command="activate" arguments="OpenChannel"/>
  <pqevent object="&menu;" command="activate" arguments="menuFilters"/>
  <pqevent object="&menu;/menuFilters/Alphabetical" command="activate" arguments="HopfColeDistance"/>

  <!-- It is the only patch, so the tree stores its group. -->
  <pqcheck object="&blocks;" property="modelItemData" arguments="0.0.1.0.0.0,walls"/>
  <pqevent object="&blocks;" command="setCheckState" arguments="0.0.1.0.0.0,2"/>
  <pqevent object="&dock;/Accept" command="activate" arguments=""/>

  <pqevent object="&pipeline;" command="currentChanged" arguments="/0/0|0"/>
  <pqcheck object="&regions;" property="modelItemData" arguments="ROW_OF_TOP.0,patch/top"/>
  <pqevent object="&regions;" command="setCheckState" arguments="ROW_OF_TOP.0,2"/>
  <pqevent object="&dock;/Accept" command="activate" arguments=""/>

  <pqevent object="&pipeline;" command="currentChanged" arguments="/0/0/0|0"/>
  <pqcheck object="&blocks;" property="modelItemData" arguments="0.0.1.0.1.0,top"/>
  <pqevent object="&panel;/Correction/ComboBox" command="activated" arguments="None"/>
  <pqevent object="&dock;/Accept" command="activate" arguments=""/>
  <pqcheck object="&panel;/WallIds" property="visible" arguments="false"/>
  <pqevent object="&menu;" command="activate" arguments="menu_Macros"/>
  <pqevent object="&menu;/menu_Macros" command="activate" arguments="ReportWall"/>
</pqevents>
