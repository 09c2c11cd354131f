<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <HopfColeDistanceProxy name="HopfColeDistance" class="vtkHopfColeDistance"
                           label="Hopf-Cole Distance">
      <Documentation short_help="Wall distance inside a mesh, or geodesic distance on a surface."
                     long_help="Compute the length of the shortest path to a wall that stays inside the mesh.">
        Computes, at every point, the length of the shortest path to a wall that stays inside the
        mesh, by the method of R. Abgrall, "Evaluating a distance function". Choose the wall by blocks
        or by ids; with neither, the whole boundary is wall.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <InputArrayDomain name="all_arrays" optional="1"/>
        <InputArrayDomain name="id_arrays" number_of_components="1" optional="1"/>
        <InputArrayDomain name="point_arrays" attribute_type="point" number_of_components="1"
                          optional="1"/>
        <Documentation>The mesh: surface or volume cells of any kind, in one block or many.</Documentation>
      </InputProperty>

      <!-- First, so that a wrong wall is seen without scrolling. -->
      <StringVectorProperty name="Summary" command="GetSummary" information_only="1" number_of_elements="1"
                            default_values="Choose the wall, and Apply." panel_visibility="default">
        <Hints>
          <Widget type="multi_line"/>
        </Hints>
        <Documentation>What the last run took as wall, how good its result is, and what it chose.</Documentation>
      </StringVectorProperty>

      <!-- The lists of ids set this, and are hidden while it is 0. -->
      <IntVectorProperty name="HasIds" information_only="1" is_internal="1" number_of_elements="1"
                         default_values="0" panel_visibility="never"/>

      <!-- Wall -->
      <StringVectorProperty name="Assembly" command="SetAssemblyName" number_of_elements="1"
                            default_values="Hierarchy" panel_visibility="advanced">
        <DataAssemblyListDomain name="data_assembly_list">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </DataAssemblyListDomain>
        <Hints>
          <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
                                   name="vtkPartitionedDataSetCollection"/>
        </Hints>
        <Documentation>
          The tree that blocks are ticked in. Change it if the reader's own assembly groups them
          more usefully than their hierarchy.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="WallBlocks" label="Wall Blocks" command="AddWallBlock"
                            clean_command="ClearWallBlocks" repeat_command="1"
                            number_of_elements_per_command="1">
        <DataAssemblyDomain name="data_assembly">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
            <Property name="Assembly" function="ActiveAssembly"/>
          </RequiredProperties>
        </DataAssemblyDomain>
        <Documentation>
          Tick the patches or side sets to measure from. If they are not listed, tick them in the
          reader first.
        </Documentation>
      </StringVectorProperty>

      <PropertyGroup label="Wall Blocks" panel_widget="DataAssemblyEditor">
        <Property name="WallBlocks" function="Selectors"/>
        <Hints>
          <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
                                   name="vtkMultiBlockDataSet vtkPartitionedDataSetCollection"/>
        </Hints>
      </PropertyGroup>

      <StringVectorProperty name="BoundaryArray" label="Boundary Array"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="0;0;0;0;Automatic">
        <WallArraysDomain name="array_list" input_domain_name="id_arrays" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </WallArraysDomain>
        <Hints>
          <NoDefault/>
        </Hints>
        <Documentation>
          The cell or point array that numbers the parts of the boundary. Automatic finds those
          that Gmsh, meshio and SU2 write: change it if the ids that you want are not listed.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="WallIds" label="Wall Ids" command="AddWallId"
                         clean_command="ClearWallIds" repeat_command="1"
                         number_of_elements_per_command="1">
        <WallIdsDomain name="wall_ids">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
            <Property name="BoundaryArray" function="ArraySelection"/>
          </RequiredProperties>
        </WallIdsDomain>
        <Hints>
          <WidgetHeight number_of_rows="6"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="HasIds"
                                   value="1"/>
        </Hints>
        <Documentation>
          Tick the parts of the boundary to measure from. With no id and no block ticked, the whole
          boundary is wall.
        </Documentation>
      </IntVectorProperty>

      <PropertyGroup label="Wall Ids">
        <Property name="BoundaryArray"/>
        <Property name="WallIds"/>
      </PropertyGroup>

      <!-- Obstacles -->
      <StringVectorProperty name="ObstacleBlocks" label="Obstacle Blocks" command="AddObstacleBlock"
                            clean_command="ClearObstacleBlocks" repeat_command="1"
                            number_of_elements_per_command="1" panel_visibility="advanced">
        <DataAssemblyDomain name="data_assembly">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
            <Property name="Assembly" function="ActiveAssembly"/>
          </RequiredProperties>
        </DataAssemblyDomain>
        <Documentation>
          Tick the patches inside the mesh, such as baffles, that no path may cross and that are not
          wall. A point on one takes the lesser of its two sides.
        </Documentation>
      </StringVectorProperty>

      <PropertyGroup label="Obstacle Blocks" panel_widget="DataAssemblyEditor"
                     panel_visibility="advanced">
        <Property name="ObstacleBlocks" function="Selectors"/>
        <Hints>
          <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
                                   name="vtkMultiBlockDataSet vtkPartitionedDataSetCollection"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Route"
                                   value="0"/>
        </Hints>
      </PropertyGroup>

      <IntVectorProperty name="ObstacleIds" label="Obstacle Ids" command="AddObstacleId"
                         clean_command="ClearObstacleIds" repeat_command="1"
                         number_of_elements_per_command="1" panel_visibility="advanced">
        <WallIdsDomain name="wall_ids">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
            <Property name="BoundaryArray" function="ArraySelection"/>
          </RequiredProperties>
        </WallIdsDomain>
        <Hints>
          <WidgetHeight number_of_rows="6"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="HasIds"
                                   value="1"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Route"
                                   value="0"/>
        </Hints>
        <Documentation>
          Tick the ids, in Boundary Array, of faces inside the mesh that no path may cross and that
          are not wall, or the labels of cells or voxels that lie outside a mask.
        </Documentation>
      </IntVectorProperty>

      <PropertyGroup label="Obstacle Ids">
        <Property name="ObstacleIds"/>
      </PropertyGroup>

      <!-- Periodic sides -->
      <StringVectorProperty name="PeriodicBlocks" label="Periodic Blocks" command="AddPeriodicBlock"
                            clean_command="ClearPeriodicBlocks" repeat_command="1"
                            number_of_elements_per_command="1" panel_visibility="advanced">
        <DataAssemblyDomain name="data_assembly">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
            <Property name="Assembly" function="ActiveAssembly"/>
          </RequiredProperties>
        </DataAssemblyDomain>
        <Documentation>
          Tick both sides of each periodic pair, so that the walls of the next passage count too.
          The filter pairs them and finds each translation or rotation, which Summary shows.
        </Documentation>
      </StringVectorProperty>

      <PropertyGroup label="Periodic Blocks" panel_widget="DataAssemblyEditor"
                     panel_visibility="advanced">
        <Property name="PeriodicBlocks" function="Selectors"/>
        <Hints>
          <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
                                   name="vtkMultiBlockDataSet vtkPartitionedDataSetCollection"/>
        </Hints>
      </PropertyGroup>

      <IntVectorProperty name="PeriodicIds" label="Periodic Ids" command="AddPeriodicId"
                         clean_command="ClearPeriodicIds" repeat_command="1"
                         number_of_elements_per_command="1" panel_visibility="advanced">
        <WallIdsDomain name="wall_ids">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
            <Property name="BoundaryArray" function="ArraySelection"/>
          </RequiredProperties>
        </WallIdsDomain>
        <Hints>
          <WidgetHeight number_of_rows="6"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="HasIds"
                                   value="1"/>
        </Hints>
        <Documentation>
          Tick the ids, in Boundary Array, of both sides of each periodic pair. The filter pairs
          them and finds each translation or rotation, which Summary shows.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="PeriodicTranslations" label="Periodic Translations"
                            command="AddPeriodicTranslationComponent"
                            clean_command="ClearPeriodicTranslations" repeat_command="1"
                            number_of_elements_per_command="1" panel_visibility="advanced">
        <Documentation>
          Up to three vectors by which the mesh repeats, as one list: x, y and z of the first, then
          of the next. Give them if the periodic sides have no blocks or ids to tick.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="PeriodicAngle" label="Periodic Angle" command="SetPeriodicAngle"
                            number_of_elements="1" default_values="0" panel_visibility="advanced">
        <Documentation>
          The angle, in degrees, by which a sector repeats, or 0 for none. It need not divide 360,
          and may go with a translation along its axis.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="PeriodicAxis" label="Periodic Axis" command="SetPeriodicAxis"
                            number_of_elements="3" default_values="0 0 1" panel_visibility="advanced">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="PeriodicAngle"
                                   value="0" inverse="1"/>
        </Hints>
        <Documentation>The direction of the axis that Periodic Angle turns about.</Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="PeriodicCenter" label="Periodic Center" command="SetPeriodicCenter"
                            number_of_elements="3" default_values="0 0 0" panel_visibility="advanced">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="PeriodicAngle"
                                   value="0" inverse="1"/>
        </Hints>
        <Documentation>A point on the axis that Periodic Angle turns about.</Documentation>
      </DoubleVectorProperty>

      <PropertyGroup label="Periodic Ids">
        <Property name="PeriodicIds"/>
      </PropertyGroup>
      <PropertyGroup label="Periodic Translations">
        <Property name="PeriodicTranslations"/>
      </PropertyGroup>
      <PropertyGroup label="Periodic Rotation">
        <Property name="PeriodicAngle"/>
        <Property name="PeriodicAxis"/>
        <Property name="PeriodicCenter"/>
      </PropertyGroup>

      <!-- Method -->
      <IntVectorProperty name="Route" command="SetRoute" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Inside"/>
          <Entry value="1" text="Straight"/>
        </EnumerationDomain>
        <Documentation>
          Inside keeps the path in the mesh. Straight takes the straight line to the nearest wall
          point, through anything. Choose it where the cells are not connected: overset grids,
          sliding interfaces, AMR and point clouds. It leaves Phi and ViscousDistance out.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="MaxDistance" label="Max Distance" command="SetMaxDistance"
                            number_of_elements="1" default_values="0" panel_visibility="advanced">
        <Documentation>
          Set it if you need only a band round the wall: the search stops there, and farther points
          get this value, with their right sign. Phi is left out, as with Geometric. 0 is no limit.
        </Documentation>
      </DoubleVectorProperty>

      <PropertyGroup label="Method">
        <Property name="Route"/>
        <Property name="MaxDistance"/>
      </PropertyGroup>

      <IntVectorProperty name="Scheme" command="SetScheme" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Fitted"/>
          <Entry value="1" text="Paper"/>
          <Entry value="2" text="Paper Lumped"/>
          <Entry value="3" text="Geometric"/>
        </EnumerationDomain>
        <Documentation>
          Fitted works on any mesh. Choose Geometric if you want only Distance: it gives the sharp
          one, and saves the solve for Phi. The others reproduce the paper: Paper is the method as
          published, which needs edges shorter than twice the viscosity, and Paper Lumped is the
          same with a lumped mass matrix.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Viscosity" command="SetViscosity" number_of_elements="1"
                            default_values="0">
        <Documentation>
          The paper's nu, a length: the width over which ridges of the distance are rounded. 0
          chooses it from the mesh. Set it for a smoother field, or to compare several meshes.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Correction" command="SetCorrection" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="None"/>
          <Entry value="2" text="Extrapolated"/>
          <Entry value="3" text="Sharp"/>
        </EnumerationDomain>
        <Documentation>
          How the viscosity's bias is removed. Choose Extrapolated for a smooth field, and None for
          -nu log(Phi) itself. Sharp gives the exact distance at points in sight, whose straight line
          to the nearest wall point stays in the mesh. The other points are in shadow: there it is
          exact on a surface, and close in a volume. Automatic takes Extrapolated where that is
          accurate, else Sharp, as on boundary-layer meshes; with the paper's schemes it takes None.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="OuterCondition" label="Outer Condition" command="SetOuterCondition"
                         number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Soner"/>
          <Entry value="1" text="Robin"/>
        </EnumerationDomain>
        <Documentation>
          The condition on the boundary that is not wall. Soner keeps the shortest paths inside the
          mesh. Choose Robin (du/dn = 1) only to repeat the paper's comparison.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Solver" command="SetSolver" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="MUMPS"/>
          <Entry value="2" text="Iterative"/>
          <Entry value="3" text="hypre"/>
          <Entry value="4" text="Multigrid"/>
        </EnumerationDomain>
        <Documentation>
          Automatic takes Iterative, and MUMPS for the paper's schemes or if Iterative fails. Across
          ranks it starts with Iterative too, and hands over to hypre when that stalls. hypre is
          hypre's BiCGStab with its ILU, on a copy of the matrix, and Multigrid takes its multigrid
          as the preconditioner. Choose MUMPS to check a result against a direct solve. The others
          need the Fitted scheme.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Tolerance" command="SetTolerance" number_of_elements="1"
                            default_values="1e-4" panel_visibility="advanced">
        <Hints>
          <PropertyWidgetDecorator type="CompositeDecorator">
            <Expression type="or">
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Scheme"
                                       value="0" inverse="1"/>
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Solver"
                                       value="1" inverse="1"/>
            </Expression>
          </PropertyWidgetDecorator>
        </Hints>
        <Documentation>
          Iterations stop when the distance changes by less than this, in typical cell sizes.
          Lower it to study their convergence, or to match MUMPS more closely.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="MaxIterations" label="Max Iterations" command="SetMaxIterations"
                         number_of_elements="1" default_values="2000" panel_visibility="advanced">
        <IntRangeDomain name="range" min="1"/>
        <Hints>
          <PropertyWidgetDecorator type="CompositeDecorator">
            <Expression type="or">
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Scheme"
                                       value="0" inverse="1"/>
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Solver"
                                       value="1" inverse="1"/>
            </Expression>
          </PropertyWidgetDecorator>
        </Hints>
        <Documentation>
          The most iterations of the iterative solver, or of the paper's Soner loop. Raise it if a
          warning says that they stopped short.
        </Documentation>
      </IntVectorProperty>

      <PropertyGroup label="Method">
        <Property name="Scheme"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Route"
                                   value="0"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaxDistance"
                                   value="0"/>
        </Hints>
      </PropertyGroup>

      <PropertyGroup label="Hopf-Cole Solve">
        <Property name="Viscosity"/>
        <Property name="Correction"/>
        <Property name="OuterCondition"/>
        <Property name="Solver"/>
        <Property name="Tolerance"/>
        <Property name="MaxIterations"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Scheme"
                                   value="3" inverse="1"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="MaxDistance"
                                   value="0"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Route"
                                   value="0"/>
        </Hints>
      </PropertyGroup>

      <!-- Reference -->
      <IntVectorProperty name="Reference" command="SetReference" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Nearest Wall"/>
          <Entry value="4" text="Shortest Way"/>
          <Entry value="1" text="Expression"/>
          <Entry value="2" text="Array"/>
          <Entry value="3" text="None"/>
        </EnumerationDomain>
        <Documentation>
          What Error and ViscousError are measured against; they are NaN where it is not known.
          Nearest Wall is the straight line to the wall, at points in sight. Shortest Way, the
          shortest path, also covers points in shadow and curved surfaces, and takes longer. The
          Sharp correction uses these itself, so its Error is then 0 by construction. Choose
          Expression or Array if you know the exact distance, and None to leave the comparison out.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="ReferenceExpression" label="Reference Expression"
                            command="SetReferenceExpression" number_of_elements="1" default_values="">
        <Hints>
          <PlaceholderText>sqrt(x^2 + y^2) - 1</PlaceholderText>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Reference"
                                   value="1"/>
        </Hints>
        <Documentation>
          Set it to the exact distance in x, y and z, written as for the Calculator: for a unit
          circle, sqrt(x^2 + y^2) - 1.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="ReferenceArray" label="Reference Array"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="1;0;0;0;None">
        <ArrayListDomain name="array_list" input_domain_name="point_arrays" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints>
          <NoDefault/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Reference"
                                   value="2"/>
        </Hints>
        <Documentation>
          Set it to a point array to compare with, such as the wall distance that a flow solver wrote.
        </Documentation>
      </StringVectorProperty>

      <PropertyGroup label="Reference">
        <Property name="Reference"/>
        <Property name="ReferenceExpression"/>
        <Property name="ReferenceArray"/>
      </PropertyGroup>

      <!-- Outputs -->
      <IntVectorProperty name="ComputeDirection" label="Compute Direction"
                         command="SetComputeDirection" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Adds Direction, the distance's unit gradient. Tick it if you need wall normals away from
          the wall, or want to trace the shortest paths.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeNearestWallId" label="Compute Nearest Wall Id"
                         command="SetComputeNearestWallId" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Adds NearestWallId, the id or block of the nearest wall. Tick it to divide the mesh among
          several walls.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeRelativeError" label="Compute Relative Error"
                         command="SetComputeRelativeError" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Reference"
                                   value="3" inverse="1"/>
        </Hints>
        <Documentation>
          Adds RelativeError, which is Error over ExactDistance. Tick it to judge a boundary layer,
          where every distance is tiny.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeCellDistance" label="Compute Cell Distance"
                         command="SetComputeCellDistance" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Adds Distance as a cell array, evaluated at the cells' centres. Tick it for a
          finite-volume code.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeFirstCellDistance" label="Compute First Cell Distance"
                         command="SetComputeFirstCellDistance" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Adds FirstCellDistance on the wall's faces: the distance of the centre of the cell that
          stands on each. Tick it for y+, or to check a boundary-layer mesh.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeSignedDistance" label="Compute Signed Distance"
                         command="SetComputeSignedDistance" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Adds SignedDistance, which is negative inside a closed wall, and behind the normals of an
          open one. Tick it for a level set or an immersed boundary.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeNearestWallPoint" label="Compute Nearest Wall Point"
                         command="SetComputeNearestWallPoint" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Adds NearestWallPoint, where the shortest path meets the wall. Tick it to map each point
          to the wall.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="WallArrays" label="Wall Arrays" command="AddWallArray"
                            clean_command="ClearWallArrays" repeat_command="1"
                            number_of_elements_per_command="1" panel_visibility="advanced">
        <WallArraysDomain name="array_list" input_domain_name="all_arrays">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </WallArraysDomain>
        <Hints>
          <NoDefault/>
          <WidgetHeight number_of_rows="6"/>
        </Hints>
        <Documentation>
          Tick point or cell arrays of the wall, such as its shear stress for y+. Each gives an array
          whose name begins with Wall_, with its value at the nearest wall point.
        </Documentation>
      </StringVectorProperty>

      <PropertyGroup label="Outputs">
        <Property name="ComputeDirection"/>
        <Property name="ComputeNearestWallId"/>
        <Property name="ComputeRelativeError"/>
        <Property name="ComputeCellDistance"/>
        <Property name="ComputeFirstCellDistance"/>
        <Property name="ComputeSignedDistance"/>
        <Property name="ComputeNearestWallPoint"/>
        <Property name="WallArrays"/>
      </PropertyGroup>

      <!-- Results. Scripts read these; the panel shows them in Summary. -->
      <StringVectorProperty name="UsedWall" label="Used Wall" command="GetUsedWall"
                            information_only="1" number_of_elements="1" default_values=""
                            panel_visibility="default">
        <Documentation>What the last run took as wall, and its number of faces.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="Accuracy" command="GetAccuracy" information_only="1"
                            number_of_elements="1" default_values="" panel_visibility="default">
        <Documentation>At how many points Distance is exact, approximate or NaN.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="UsedViscosity" label="Used Viscosity" command="GetUsedViscosity"
                            information_only="1" number_of_elements="1" default_values="0"
                            panel_visibility="default">
        <Documentation>The viscosity of the last run.</Documentation>
      </DoubleVectorProperty>
      <StringVectorProperty name="UsedCorrection" label="Used Correction" command="GetUsedCorrection"
                            information_only="1" number_of_elements="1" default_values=""
                            panel_visibility="default">
        <Documentation>The correction of the last run.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="UsedSolver" label="Used Solver" command="GetUsedSolver"
                            information_only="1" number_of_elements="1" default_values=""
                            panel_visibility="default">
        <Documentation>The solver of the last run.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="UsedPeriods" label="Used Periods" command="GetUsedPeriods"
                            information_only="1" number_of_elements="1" default_values=""
                            panel_visibility="default">
        <Documentation>The translations and rotations that the last run was given or found.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="UsedRanks" label="Used Ranks" command="GetUsedRanks"
                            information_only="1" number_of_elements="1" default_values=""
                            panel_visibility="default">
        <Documentation>How the last run was shared among the ranks. It is empty on one rank.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Iterations" label="Iterations" command="GetIterations"
                         information_only="1" number_of_elements="1" default_values="0"
                         panel_visibility="default">
        <Documentation>The iterations of the last run.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ErrorMax" label="Error Max" command="GetErrorMax"
                            information_only="1" number_of_elements="1" default_values="0"
                            panel_visibility="default">
        <Documentation>The largest Error, or NaN with no reference.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="ErrorMean" label="Error Mean" command="GetErrorMean"
                            information_only="1" number_of_elements="1" default_values="0"
                            panel_visibility="default">
        <Documentation>The mean Error over the points that have a reference.</Documentation>
      </DoubleVectorProperty>

      <PropertyGroup label="Results For Scripts" panel_visibility="never">
        <Property name="UsedWall"/>
        <Property name="Accuracy"/>
        <Property name="UsedViscosity"/>
        <Property name="UsedCorrection"/>
        <Property name="UsedSolver"/>
        <Property name="UsedPeriods"/>
        <Property name="UsedRanks"/>
        <Property name="Iterations"/>
        <Property name="ErrorMax"/>
        <Property name="ErrorMean"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Miscellaneous"/>
      </Hints>
    </HopfColeDistanceProxy>

    <!-- A proxy of its own, so that the first never opens the dialog for choosing inputs. -->
    <HopfColeDistanceProxy name="HopfColeDistanceToSurface" class="vtkHopfColeDistance"
                           label="Hopf-Cole Distance To Surface"
                           base_proxygroup="filters" base_proxyname="HopfColeDistance">
      <Documentation short_help="Wall distance, geodesic or signed distance to a second dataset."
                     long_help="Compute the distance inside the mesh to the walls given as a second input.">
        The same as Hopf-Cole Distance, with the wall given as a second dataset: a wall file, an
        extracted selection or a point. It need not lie on the mesh's points.
      </Documentation>

      <InputProperty name="Walls" command="SetWallsConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>
          The wall: any surface, curve or points. It may lie on the mesh's points, or cut through
          its cells.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="BoundaryArray" label="Boundary Array" override="1"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="0;0;0;0;Automatic">
        <WallArraysDomain name="array_list" input_domain_name="id_arrays" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
            <Property name="Walls" function="Walls"/>
          </RequiredProperties>
        </WallArraysDomain>
        <Hints>
          <NoDefault/>
        </Hints>
        <Documentation>
          The array that numbers the parts of Walls, or those of the mesh's boundary. Change it if
          the ids that you want are not listed.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="WallIds" label="Wall Ids" override="1" command="AddWallId"
                         clean_command="ClearWallIds" repeat_command="1"
                         number_of_elements_per_command="1">
        <WallIdsDomain name="wall_ids">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
            <Property name="Walls" function="Walls"/>
            <Property name="BoundaryArray" function="ArraySelection"/>
          </RequiredProperties>
        </WallIdsDomain>
        <Hints>
          <WidgetHeight number_of_rows="6"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="HasIds"
                                   value="1"/>
        </Hints>
        <Documentation>
          Tick the parts of Walls to measure from. With none ticked, all of Walls is wall.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="WallArrays" label="Wall Arrays" override="1" command="AddWallArray"
                            clean_command="ClearWallArrays" repeat_command="1"
                            number_of_elements_per_command="1" panel_visibility="advanced">
        <WallArraysDomain name="array_list" input_domain_name="all_arrays">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
            <Property name="Walls" function="Walls"/>
          </RequiredProperties>
        </WallArraysDomain>
        <Hints>
          <NoDefault/>
          <WidgetHeight number_of_rows="6"/>
        </Hints>
        <Documentation>
          Tick point or cell arrays of Walls. Each gives an array whose name begins with Wall_, with
          its value at the nearest wall point.
        </Documentation>
      </StringVectorProperty>

      <PropertyGroup label="Replaced By Walls" panel_visibility="never">
        <Property name="Assembly"/>
        <Property name="WallBlocks"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Miscellaneous"/>
      </Hints>
    </HopfColeDistanceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
