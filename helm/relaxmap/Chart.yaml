apiVersion: v2
name: relaxmap
description: T1, R2* and proton-density maps from undersampled MRI k-space. Research software, not a cleared medical device.
type: application
version: 0.3.0
appVersion: "0.3.0"
kubeVersion: ">=1.30.0-0"
keywords: [mri, reconstruction, ismrmrd]
