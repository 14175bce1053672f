function names = sbf_names()
%SBF_NAMES The records whose variable is not their name in lower case.
names = {
    'NDDO', 'nddof'; 'NKDO', 'nkdof'; 'NKDD', 'nkddof'; 'T', 'time'
    'FXT', 'fxtot'; 'FXG', 'fxgrav'; 'XCL', 'xcompl'
    'FREQ', 'frequencies_hz'; 'VIBM', 'vibration_modes'; 'EIGV', 'eigenvalues'
    'BUCK', 'buckling_factors'; 'BUCM', 'buckling_modes'; 'CRIT', 'critical_points'
    'CNOD', 'compliance_nodes'; 'CMPL', 'compliance'; 'STFN', 'stiffness'
    'SMAX', 'stress_peak'; 'SLOC', 'stress_place'; 'LOAD', 'load_factor'; 'STOP', 'stopped'; 'WARN', 'warnings'
    'PEPS', 'plastic_strain_by_element'; 'PWRK', 'dissipated_energy_by_element'; 'PELM', 'plastic_elements'; 'PSEC', 'plastic_sections'
    'YLD1', 'first_yield'; 'PMAX', 'plastic_strain'; 'PDIS', 'dissipated_energy'; 'RESI', 'residual_stress'; 'PERM', 'permanent_set'
    'XSET', 'unloaded_x'; 'COLL', 'collapse_load'; 'MECH', 'mechanism'
    'SELM', 'stress_by_element'; 'DIVI', 'pieces'; 'MERR', 'mesh_error'; 'UNAM', 'input_names'; 'YNAM', 'output_names'; 'XNAM', 'state_names'};
end
