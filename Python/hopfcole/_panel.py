"""ParaView's proxies for the filters, made from the compiled plugin's XML."""
from __future__ import annotations

import copy
import json
import re
from typing import Any, Callable
from xml.etree import ElementTree

from paraview.modules import vtkRemotingServerManager as servermanager
from paraview.modules.vtkRemotingServerManager import (vtkSMPropertyHelper,
                                                       vtkSMUncheckedPropertyHelper)

from . import _filters
from ._library import FOLDER

BASES = {"vtkHopfColeDistance": _filters.Distance,
         "vtkHopfColeShortestPaths": _filters.ShortestPaths}
ID_LISTER = """<ProxyGroup name="misc">
  <SourceProxy name="HopfColeIds" class="{module}.HopfColeIds" si_class="vtkSIPythonSourceProxy">
    <InputProperty name="Input" command="SetInputConnection"/>
    <StringVectorProperty name="Array" command="SetArray" number_of_elements="4"
                          element_types="0 2 2 2"/>
    <IntVectorProperty name="Ids" command="GetIds" information_only="1" repeatable="1"/>
  </SourceProxy>
</ProxyGroup>"""
HAS_IDS = {"name": "HasIds", "override": "1", "information_only": "1", "is_internal": "1",
           "number_of_elements": "1", "default_values": "0", "panel_visibility": "never"}
TYPES: dict[str, Callable] = {"IntVectorProperty": int, "DoubleVectorProperty": float,
                              "StringVectorProperty": lambda text: text or ""}


def add_property(element: ElementTree.Element, methods: dict[str, Any], defaults: dict) -> None:
    """Makes the methods that a property calls. Its setting has its name in snake case."""
    name, convert = element.attrib["name"], TYPES[element.tag]
    key = re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()
    entries = {int(entry.attrib["value"]): entry.get("text") for entry in element.iter("Entry")}
    given = element.get("default_values", "")
    words = given.split(element.get("default_values_delimiter")) if convert in (int, float) or \
        "default_values_delimiter" in element.attrib else [given]

    def value_of(values: Any) -> Any:
        if element.get("element_types"):  # an array
            return _filters.array_of(*values[3:])
        values = list(map(convert, values))
        return values if len(values) > 1 else entries.get(values[0], values[0])

    def store(self: Any, value: Any) -> None:
        self.settings[key] = value
        self.Modified()

    if element.get("information_only"):
        element.set("command", f"Get{name}")
        unknown = float("nan") if name.startswith("Error") else value_of(words)
        methods[f"Get{name}"] = lambda self: self.facts.get(key.removeprefix("used_"), unknown)
    elif element.get("repeat_command"):
        defaults[key] = []
        methods[element.attrib["clean_command"]] = lambda self: store(self, [])
        methods[element.attrib["command"]] = lambda self, value: store(
            self, self.settings[key] + [value] * (value is not None))
    else:
        element.set("command", f"Set{name}")
        defaults[key] = value_of(words)
        methods[f"Set{name}"] = lambda self, *values: store(self, value_of(values))


def replace_domains(proxy: ElementTree.Element) -> None:
    """ParaView's own stand in for the compiled plugin's."""
    for domain in list(proxy.iter("WallArraysDomain")):
        domain.tag = "ArrayListDomain"  # it lists one input's arrays: those of Walls, if any
        domain[0][:] = domain[0][-1:]
        domain[0][0].set("function", "Input")
    for needs in proxy.findall("*[@name='WallIds']/WallIdsDomain/RequiredProperties"):
        # This domain tells when anything that the ids depend on has changed, and does no more.
        owner = proxy.find("*[@name='HasIds']")
        if owner is None:
            owner = ElementTree.SubElement(proxy, "IntVectorProperty", HAS_IDS)
        ElementTree.SubElement(owner, "BooleanDomain", name="watcher").append(needs)
    for domain in list(proxy.iter("WallIdsDomain")):
        domain.tag, domain[:] = "EnumerationDomain", []  # `list_ids` fills it


def definition(group: ElementTree.Element) -> dict[str, Any]:
    """The attribute by which ParaView finds a proxy in a plugin's module."""
    return {"_pvsm_proxy_xml": "<ServerManagerConfiguration>"
            f"{ElementTree.tostring(group, 'unicode')}</ServerManagerConfiguration>"}


def filter_classes(module: str) -> dict[str, type]:
    """One class for each proxy, which ParaView will look for in `module`."""
    classes: dict[str, Any] = {"HopfColeIds": type("HopfColeIds", (_filters.IdLister,), definition(
        ElementTree.fromstring(ID_LISTER.format(module=module))))}
    roots = [ElementTree.parse(file).getroot() for file in sorted(FOLDER.glob("*.xml"))]
    for group in (group for root in roots for group in root):
        for proxy in group:
            alone = copy.copy(group)
            alone[:] = [proxy]
            if proxy.get("class") not in BASES:  # of one of ParaView's own classes
                classes[proxy.attrib["name"]] = type("Proxy", (), definition(alone))
                continue
            name, methods, defaults = proxy.attrib["name"], dict[str, Any](), dict[str, Any]()
            base = classes.get(proxy.get("base_proxyname", "")) or BASES[proxy.attrib["class"]]
            for element in proxy:
                if element.tag in TYPES and element.get("name") != "HasIds":
                    add_property(element, methods, defaults)
            replace_domains(proxy)
            proxy.tag = "SourceProxy"
            proxy.attrib.update({"class": f"{module}.{name}", "si_class": "vtkSIPythonSourceProxy"})
            classes[name] = type(name, (base,), {
                **methods, **definition(alone), "DEFAULTS": {**base.DEFAULTS, **defaults}})
    return classes


def inputs_of(proxy: Any) -> list[tuple[str, Any, int]]:
    helpers = {name: vtkSMUncheckedPropertyHelper(proxy, name)
               for name in ("Walls", "Input") if proxy.GetProperty(name)}
    return [(name, own.GetAsProxy(0), own.GetOutputPort(0)) for name, own in helpers.items()
            if own.GetNumberOfElements() and own.GetAsProxy(0)]


def list_ids(domain: Any, _: str = "") -> None:
    """Those in the array that the panel shows, applied or not. For a wall, Walls' come first."""
    proxy = domain.GetProperty().GetParent()
    if proxy is None:
        return
    array = vtkSMUncheckedPropertyHelper(proxy, "BoundaryArray")
    for role in ("Obstacle", "Periodic", "Wall"):
        ids = list[int]()
        for name, source, port in inputs_of(proxy):
            lister = proxy.GetSessionProxyManager().NewProxy("misc", "HopfColeIds")
            vtkSMPropertyHelper(lister, "Input").Set(source, port)
            lister.GetProperty("Array").SetElements([
                str(array.GetInputArrayAssociation()), array.GetInputArrayNameToProcess() or "",
                name, role])
            lister.UpdateVTKObjects()
            lister.UpdatePropertyInformation(found := lister.GetProperty("Ids"))
            ids = ids or list(map(found.GetElement, range(found.GetNumberOfElements())))
        own = proxy.GetProperty(f"{role}Ids").GetDomain("wall_ids")
        if ids != list(map(own.GetEntryValue, range(own.GetNumberOfEntries()))):
            own.RemoveAllEntries()
            for value in ids:
                own.AddEntry(str(value), value)
    vtkSMPropertyHelper(proxy, "HasIds").Set(int(bool(ids)))


def show_results(proxy: Any, _: str) -> None:
    """ParaView itself fetches them only before a run. It would paint NaN yellow, like a value."""
    proxy.UpdatePropertyInformation()
    settings = servermanager.vtkSMSettings.GetInstance()
    names = ("Distance ViscousDistance Phi ExactDistance Error ViscousError RelativeError "
             "Direction SignedDistance FirstCellDistance").split()
    if grey := {name: {"PVLookupTable": {"NanColor": [0.6] * 3}} for name in names
                if not settings.HasSetting(f".array_lookup_tables.{name}")}:
        settings.AddCollectionFromString(json.dumps({"array_lookup_tables": grey}), 0)


def adopt_new_filters(manager: Any, event: str) -> None:
    """A plugin in Python has no class of proxy or domain, so observers do their work."""
    session = manager.GetActiveSessionProxyManager()
    walk = servermanager.vtkSMProxyIterator()
    walk.SetSessionProxyManager(session)
    walk.SetModeToOneGroup()
    walk.Begin("sources")
    while session and not walk.IsAtEnd():
        proxy = walk.GetProxy()
        walk.Next()
        if (proxy.GetProperty("HasIds") and proxy.GetVTKClassName() not in BASES
                and not hasattr(proxy, "is_adopted")):
            proxy.is_adopted = True
            domain = proxy.GetProperty("HasIds").GetDomain("watcher")
            domain.AddObserver("DomainModifiedEvent", list_ids)
            proxy.AddObserver("UpdateDataEvent", show_results)
            # A Python state sets the ids next, as text, which must then be in the list.
            for _, source, _ in [] if session.GetInLoadXMLState() else inputs_of(proxy):
                source.UpdatePipeline()
            list_ids(domain)


def install(module: str) -> dict[str, type]:
    """Gives no filter where the compiled plugin is loaded, which has all of them."""
    manager = servermanager.vtkSMProxyManager.GetProxyManager()
    session = manager.GetActiveSessionProxyManager()
    known = session and session.HasDefinition("filters", "HopfColeDistance") and \
        session.GetProxyDefinition("filters", "HopfColeDistance")
    if known and known.GetAttribute("class") in BASES:
        return {}
    manager.AddObserver("RegisterEvent", adopt_new_filters)
    return filter_classes(module)
