<ServerManagerConfiguration>
  <ProxyGroup name="extended_sources">
    <SourceProxy name="HopfColeStartPoint" class="vtkPointSource" label="Point">
      <DoubleVectorProperty name="Center" command="SetCenter" number_of_elements="3"
                            default_values="0 0 0" animateable="1">
        <BoundsDomain name="range" mode="normal" default_mode="mid">
          <RequiredProperties>
            <Property name="DummyInput" function="Input"/>
          </RequiredProperties>
        </BoundsDomain>
      </DoubleVectorProperty>
      <IntVectorProperty name="NumberOfPoints" command="SetNumberOfPoints" number_of_elements="1"
                         default_values="1" panel_visibility="never"/>
      <DoubleVectorProperty name="Radius" command="SetRadius" number_of_elements="1"
                            default_values="0" panel_visibility="never"/>
      <InputProperty name="DummyInput" is_internal="1"/>
      <PropertyGroup label="Start" panel_widget="InteractiveHandle">
        <Property name="Center" function="WorldPosition"/>
        <Property name="DummyInput" function="Input"/>
      </PropertyGroup>
      <Hints>
        <ProxyList>
          <Link name="DummyInput" with_property="Input"/>
        </ProxyList>
      </Hints>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="filters">
    <SourceProxy name="HopfColeShortestPaths" class="vtkHopfColeShortestPaths"
                 label="Hopf-Cole Shortest Paths">
      <Documentation short_help="The shortest path, or geodesic, from a point to the wall."
                     long_help="Draw the shortest path from a point to the wall of a Hopf-Cole Distance filter.">
        Draws the shortest path from each start to the wall, as a line with the cell arrays Length
        and StartId. The path stays in the mesh, goes round obstacles, and is taut. The first Apply
        solves once more; moving a start does not.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>
          Either Hopf-Cole Distance filter, with no other filter between. It gives the mesh, the
          wall, the obstacles, the periods and the route.
        </Documentation>
      </InputProperty>

      <InputProperty name="Starts" command="SetStartsConnection" panel_visibility="default">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <ProxyListDomain name="proxy_list">
          <Proxy group="extended_sources" name="HopfColeStartPoint"/>
          <Proxy group="extended_sources" name="PointSource"/>
          <Proxy group="extended_sources" name="HighResLineSource"/>
        </ProxyListDomain>
        <Documentation>
          Where the paths start. Drag the point, or press P with the pointer over a surface. In
          Python, it may be any source.
        </Documentation>
      </InputProperty>

      <IntVectorProperty name="SolveCount" command="GetSolveCount" information_only="1"
                         number_of_elements="1" default_values="0" panel_visibility="never">
        <Documentation>How many runs have solved. The others only traced paths.</Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Miscellaneous"/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="HopfColeShortestPathsFromSource" class="vtkHopfColeShortestPaths"
                 label="Hopf-Cole Shortest Paths From Source" base_proxygroup="filters"
                 base_proxyname="HopfColeShortestPaths">
      <Documentation short_help="The shortest paths from the points of a second dataset."
                     long_help="Draw the shortest path from each point of a second input to the wall of a Hopf-Cole Distance filter.">
        The same as Hopf-Cole Shortest Paths, with the starts given as a second dataset.
      </Documentation>

      <InputProperty name="Starts" command="SetStartsConnection" override="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>Each of its points starts a path.</Documentation>
      </InputProperty>

      <Hints>
        <ShowInMenu category="Miscellaneous"/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
