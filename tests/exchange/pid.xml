<?xml version="1.0" encoding="UTF-8"?>
<PlantModel>
  <PlantInformation Application="Dexpi" ApplicationVersion="1.3"/>
  <Equipment ID="tank" TagName="T1"><Nozzle ID="t1"/></Equipment>
  <Equipment ID="cooler" TagName="H1">
    <Nozzle ID="h1"><Association Type="is located in" ItemID="tubes"/></Nozzle>
    <Nozzle ID="h2"><Association Type="is located in" ItemID="shell"/></Nozzle>
    <Equipment ID="tubes" ComponentClass="Chamber"/>
    <Equipment ID="shell" ComponentClass="Chamber"/>
  </Equipment>
  <PipingNetworkSystem ID="line1" TagName="100">
    <PipingNetworkSegment ID="s1">
      <PipingComponent ID="v1" ComponentClass="BallValve" TagName="XV 1"/>
      <PipingComponent ID="v2" ComponentClass="GateValve" TagName="HV-2"/>
      <Connection FromID="t1" ToID="v2"/>
    </PipingNetworkSegment>
    <PipingNetworkSegment ID="s2">
      <PipingComponent ID="v3" ComponentClass="GlobeValve" TagName="FV-3"/>
      <Connection FromID="v2" ToID="h1"/>
    </PipingNetworkSegment>
  </PipingNetworkSystem>
  <PipingNetworkSystem ID="line2" TagName="200">
    <PipingNetworkSegment ID="s3"><Connection FromID="h2" ToID="nowhere"/></PipingNetworkSegment>
  </PipingNetworkSystem>
  <ActuatingSystem ID="a1">
    <ActuatingSystemComponent ID="a1c" ComponentClass="ControlledActuator">
      <GenericAttributes><GenericAttribute Name="FailActionSpecialization" Value="FailClose"/></GenericAttributes>
    </ActuatingSystemComponent>
    <ActuatingSystemComponent ID="a1r"><Association Type="refers to" ItemID="v1"/></ActuatingSystemComponent>
  </ActuatingSystem>
  <ActuatingSystem ID="a3">
    <ActuatingSystemComponent ID="a3c" ComponentClass="ControlledActuator">
      <GenericAttributes><GenericAttribute Name="FailActionSpecialization" Value="FailOpen"/></GenericAttributes>
    </ActuatingSystemComponent>
    <ActuatingSystemComponent ID="a3r"><Association Type="refers to" ItemID="v3"/></ActuatingSystemComponent>
  </ActuatingSystem>
  <ShapeCatalogue><PipingComponent ID="v1" ComponentClass="BallValve" TagName="A symbol"/></ShapeCatalogue>
</PlantModel>
