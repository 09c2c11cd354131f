<ServerManagerConfiguration>
  <!-- ParaView matches extensions by letter case, so each spelling is listed. -->
  <ProxyGroup name="sources">
    <!-- Of the readers that claim .msh, OpenDataFile takes the first by name. In later ParaViews
         FLUENTReader claims it too, so this name comes before that. -->
    <SourceProxy name="DistanceGmshReader" class="vtkHopfColeGmshReader" label="Gmsh Mesh Reader">
      <Documentation short_help="Read a Gmsh mesh, with a block for each physical group.">
        Reads Gmsh's .msh files: versions 2.2 and 4.1, text or binary, of orders 1 to 4. Each
        physical group becomes a block under its name, which Hopf-Cole Distance can take as wall.
      </Documentation>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>The mesh file.</Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="msh MSH Msh mSh msH MSh MsH mSH" file_description="Gmsh meshes"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="DistanceSU2Reader" class="vtkHopfColeSU2Reader" label="SU2 Mesh Reader">
      <Documentation short_help="Read an SU2 mesh, with a block for each marker.">
        Reads SU2's native meshes, in 2D and 3D, of one zone or several. Each marker becomes a block
        under its name, which Hopf-Cole Distance can take as wall.
      </Documentation>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>The mesh file.</Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="su2 SU2 Su2 sU2" file_description="SU2 meshes"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
