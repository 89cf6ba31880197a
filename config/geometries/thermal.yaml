# What 298.15 K adds to the energies of the cycloadditions with ethylene. `make geometries` writes it to thermal.csv.
title: Thermal corrections

calculations:
  thermal:
    method: enthalpy
    basis: 6-31g*
    cartesian: true
    sweep:
      name:
        ethylene: {molecule: dipoles/ethylene.xyz}
        azomethine/O: {molecule: dipoles/azomethine_O.xyz}
        azomethine/NH: {molecule: dipoles/azomethine_NH.xyz}
        azomethine/CH2: {molecule: dipoles/azomethine_CH2.xyz}
        nitrilium/O: {molecule: dipoles/nitrilium_O.xyz}
        nitrilium/NH: {molecule: dipoles/nitrilium_NH.xyz}
        nitrilium/CH2: {molecule: dipoles/nitrilium_CH2.xyz}
        diazonium/O: {molecule: dipoles/diazonium_O.xyz}
        diazonium/NH: {molecule: dipoles/diazonium_NH.xyz}
        diazonium/CH2: {molecule: dipoles/diazonium_CH2.xyz}
        azomethine/O + ethylene: {molecule: transition_states/azomethine_O_ethylene.xyz}
        azomethine/NH + ethylene: {molecule: transition_states/azomethine_NH_ethylene.xyz}
        azomethine/CH2 + ethylene: {molecule: transition_states/azomethine_CH2_ethylene.xyz}
        nitrilium/O + ethylene: {molecule: transition_states/nitrilium_O_ethylene.xyz}
        nitrilium/NH + ethylene: {molecule: transition_states/nitrilium_NH_ethylene.xyz}
        nitrilium/CH2 + ethylene: {molecule: transition_states/nitrilium_CH2_ethylene.xyz}
        diazonium/O + ethylene: {molecule: transition_states/diazonium_O_ethylene.xyz}
        diazonium/NH + ethylene: {molecule: transition_states/diazonium_NH_ethylene.xyz}
        diazonium/CH2 + ethylene: {molecule: transition_states/diazonium_CH2_ethylene.xyz}
