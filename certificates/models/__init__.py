from certificates.models.certificate import Certificate, Counter
from certificates.models.endorsements import Endorsement, Extension

__all__ = ["Certificate", "Counter", "Endorsement", "Extension"]
