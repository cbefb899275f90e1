<?xml version="1.0" encoding="UTF-8"?>
<!-- «mark». -->
{% set views = [["xilinx_anylanguagesynthesis", "Synthesis", "synthesis"], ["xilinx_anylanguagebehavioralsimulation", "Simulation", "simulation"]] %}
<spirit:component xmlns:xilinx="http://www.xilinx.com" xmlns:spirit="http://www.spiritconsortium.org/XMLSchema/SPIRIT/1685-2009">
  <spirit:vendor>polargen</spirit:vendor>
  <spirit:library>ip</spirit:library>
  <spirit:name>«name»</spirit:name>
  <spirit:version>«version»</spirit:version>
  <spirit:busInterfaces>
{% for interface in interfaces %}
    <spirit:busInterface>
      <spirit:name>«interface.name»</spirit:name>
      <spirit:busType spirit:vendor="xilinx.com" spirit:library="«interface.library»" spirit:name="«interface.bus»" spirit:version="1.0"/>
      <spirit:abstractionType spirit:vendor="xilinx.com" spirit:library="«interface.library»" spirit:name="«interface.bus»_rtl" spirit:version="1.0"/>
      <spirit:«interface.mode»/>
      <spirit:portMaps>
{% for logical, physical in interface.port_maps %}
        <spirit:portMap>
          <spirit:logicalPort><spirit:name>«logical»</spirit:name></spirit:logicalPort>
          <spirit:physicalPort><spirit:name>«physical»</spirit:name></spirit:physicalPort>
        </spirit:portMap>
{% endfor %}
      </spirit:portMaps>
{% if interface.parameters %}
      <spirit:parameters>
{% for key, value in interface.parameters %}
        <spirit:parameter>
          <spirit:name>«key»</spirit:name>
          <spirit:value spirit:id="BUSIFPARAM_VALUE.«interface.name | upper».«key»">«value»</spirit:value>
        </spirit:parameter>
{% endfor %}
      </spirit:parameters>
{% endif %}
    </spirit:busInterface>
{% endfor %}
  </spirit:busInterfaces>
  <spirit:model>
    <spirit:views>
{% for view, label, use in views %}
      <spirit:view>
        <spirit:name>«view»</spirit:name>
        <spirit:displayName>«label»</spirit:displayName>
        <spirit:envIdentifier>:vivado.xilinx.com:«use»</spirit:envIdentifier>
        <spirit:language>Verilog</spirit:language>
        <spirit:modelName>«name»</spirit:modelName>
        <spirit:fileSetRef><spirit:localName>«view»_view_fileset</spirit:localName></spirit:fileSetRef>
      </spirit:view>
{% endfor %}
      <spirit:view>
        <spirit:name>xilinx_xpgui</spirit:name>
        <spirit:displayName>UI Layout</spirit:displayName>
        <spirit:envIdentifier>:vivado.xilinx.com:xgui.ui</spirit:envIdentifier>
        <spirit:fileSetRef><spirit:localName>xilinx_xpgui_view_fileset</spirit:localName></spirit:fileSetRef>
      </spirit:view>
    </spirit:views>
    <spirit:ports>
{% for port in all_ports %}
      <spirit:port>
        <spirit:name>«port.name»</spirit:name>
        <spirit:wire>
          <spirit:direction>«"in" if port.is_input else "out"»</spirit:direction>
{% if port.is_vector %}
          <spirit:vector>
            <spirit:left spirit:format="long">«port.width - 1»</spirit:left>
            <spirit:right spirit:format="long">0</spirit:right>
          </spirit:vector>
{% endif %}
          <spirit:wireTypeDefs>
            <spirit:wireTypeDef>
              <spirit:typeName>wire</spirit:typeName>
{% for view in views %}
              <spirit:viewNameRef>«view[0]»</spirit:viewNameRef>
{% endfor %}
            </spirit:wireTypeDef>
          </spirit:wireTypeDefs>
        </spirit:wire>
      </spirit:port>
{% endfor %}
    </spirit:ports>
  </spirit:model>
  <spirit:fileSets>
{% for view in views %}
    <spirit:fileSet>
      <spirit:name>«view[0]»_view_fileset</spirit:name>
{% for file in rtl_files | reverse %}
      <spirit:file><spirit:name>../«file»</spirit:name><spirit:fileType>verilogSource</spirit:fileType></spirit:file>
{% endfor %}
    </spirit:fileSet>
{% endfor %}
    <spirit:fileSet>
      <spirit:name>xilinx_xpgui_view_fileset</spirit:name>
      <spirit:file>
        <spirit:name>gui.tcl</spirit:name>
        <spirit:fileType>tclSource</spirit:fileType>
        <spirit:userFileType>XGUI_VERSION_2</spirit:userFileType>
      </spirit:file>
    </spirit:fileSet>
  </spirit:fileSets>
  <spirit:description>«title», P = «p»</spirit:description>
  <spirit:parameters>
    <spirit:parameter>
      <spirit:name>Component_Name</spirit:name>
      <spirit:value spirit:resolve="user" spirit:id="PARAM_VALUE.Component_Name" spirit:order="1">«name»_0</spirit:value>
    </spirit:parameter>
  </spirit:parameters>
  <spirit:vendorExtensions>
    <xilinx:coreExtensions>
      <xilinx:supportedFamilies>
{% for family in families %}
        <xilinx:family xilinx:lifeCycle="Pre-Production">«family»</xilinx:family>
{% endfor %}
      </xilinx:supportedFamilies>
      <xilinx:taxonomies><xilinx:taxonomy>/UserIP</xilinx:taxonomy></xilinx:taxonomies>
      <xilinx:displayName>«name»</xilinx:displayName>
      <xilinx:coreRevision>1</xilinx:coreRevision>
    </xilinx:coreExtensions>
  </spirit:vendorExtensions>
</spirit:component>
