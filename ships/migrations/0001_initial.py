import django.contrib.auth.models
import django.contrib.auth.validators
import django.core.serializers.json
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import django_fsm
from django.conf import settings
from django.db import migrations, models

import ships.models.attachments


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Company",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="name")),
                ("address", models.TextField(blank=True, max_length=1000, verbose_name="address")),
            ],
            options={
                "verbose_name": "company",
                "verbose_name_plural": "companies",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Flag",
            fields=[
                (
                    "code",
                    models.CharField(
                        max_length=2, primary_key=True, serialize=False, verbose_name="code"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "is_party",
                    models.BooleanField(
                        blank=True,
                        help_text="Certificates are issued only under a flag marked as a Party (regulation 7.4).",
                        null=True,
                        verbose_name="Party to Annex VI",
                    ),
                ),
            ],
            options={
                "verbose_name": "flag",
                "verbose_name_plural": "flags",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                (
                    "first_name",
                    models.CharField(blank=True, max_length=150, verbose_name="first name"),
                ),
                (
                    "last_name",
                    models.CharField(blank=True, max_length=150, verbose_name="last name"),
                ),
                (
                    "email",
                    models.EmailField(blank=True, max_length=254, verbose_name="email address"),
                ),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="date joined"
                    ),
                ),
                (
                    "is_coordinator",
                    models.BooleanField(
                        default=False,
                        help_text="Keeps the register and books surveys.",
                        verbose_name="coordinator",
                    ),
                ),
                (
                    "is_surveyor",
                    models.BooleanField(
                        default=False,
                        help_text="Holds surveys and endorses certificates.",
                        verbose_name="surveyor",
                    ),
                ),
                (
                    "is_certifier",
                    models.BooleanField(
                        default=False,
                        help_text="Issues, extends, revalidates and withdraws.",
                        verbose_name="certifier",
                    ),
                ),
                (
                    "is_viewer",
                    models.BooleanField(
                        default=False,
                        help_text="Reads everything and changes nothing.",
                        verbose_name="viewer",
                    ),
                ),
                (
                    "is_administrator",
                    models.BooleanField(
                        default=False,
                        help_text="Users, flags, office settings, imports.",
                        verbose_name="administrator",
                    ),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        blank=True,
                        help_text="Makes this a company user, who sees only that company's ships.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="users",
                        to="ships.company",
                        verbose_name="company",
                    ),
                ),
            ],
            options={
                "verbose_name": "user",
                "verbose_name_plural": "users",
                "ordering": ["username"],
            },
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="Contact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("email", models.EmailField(max_length=254, verbose_name="email")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="contacts",
                        to="ships.company",
                    ),
                ),
            ],
            options={
                "verbose_name": "contact",
                "verbose_name_plural": "contacts",
            },
        ),
        migrations.CreateModel(
            name="Office",
            fields=[
                (
                    "id",
                    models.PositiveSmallIntegerField(
                        default=1, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("name", models.CharField(default="", max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("administration", "Flag administration"),
                            ("recognised_organisation", "Recognised organisation"),
                            (
                                "ship_manager",
                                "Ship manager: records certificates that others issue",
                            ),
                        ],
                        default="recognised_organisation",
                        max_length=30,
                        verbose_name="kind",
                    ),
                ),
                (
                    "place",
                    models.CharField(blank=True, max_length=100, verbose_name="place of issue"),
                ),
                (
                    "number_prefix",
                    models.CharField(
                        blank=True,
                        help_text="With MT, the first certificate is MT-IAPP-000001.",
                        max_length=12,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Za-z0-9]*\\Z", "Use Latin letters and digits only."
                            )
                        ],
                        verbose_name="prefix of certificate numbers",
                    ),
                ),
                (
                    "same_day_expiry",
                    models.BooleanField(
                        default=False,
                        help_text="A survey on 15 Mar 2027 gives 15 Mar 2032 if ticked, and 14 Mar 2032 if not.",
                        verbose_name="five years end on the same day",
                    ),
                ),
                (
                    "country",
                    models.ForeignKey(
                        blank=True,
                        help_text="An administration that certifies another flag's ship does so at its request.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ships.flag",
                        verbose_name="country",
                    ),
                ),
            ],
            options={
                "verbose_name": "office",
                "verbose_name_plural": "office",
            },
        ),
        migrations.CreateModel(
            name="Ship",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("folded_name", models.TextField(default="", editable=False)),
                ("imo", models.CharField(blank=True, max_length=7, verbose_name="IMO number")),
                (
                    "official_number",
                    models.CharField(blank=True, max_length=40, verbose_name="official number"),
                ),
                (
                    "call_sign",
                    models.CharField(blank=True, max_length=20, verbose_name="call sign"),
                ),
                ("flag_since", models.DateField(editable=False, null=True)),
                (
                    "port_of_registry",
                    models.CharField(blank=True, max_length=100, verbose_name="port of registry"),
                ),
                (
                    "ship_type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("bulk_carrier", "Bulk carrier"),
                            ("gas_carrier", "Gas carrier"),
                            ("tanker", "Tanker"),
                            ("containership", "Containership"),
                            ("general_cargo", "General cargo ship"),
                            ("refrigerated_cargo", "Refrigerated cargo carrier"),
                            ("combination_carrier", "Combination carrier"),
                            ("lng_carrier", "LNG carrier"),
                            ("vehicle_carrier", "Vehicle carrier"),
                            ("roro_cargo", "Ro-ro cargo ship"),
                            ("roro_passenger", "Ro-ro passenger ship"),
                            ("cruise_passenger", "Cruise passenger ship"),
                            ("passenger", "Passenger ship"),
                            ("platform", "Platform or drilling rig"),
                            ("other", "Other"),
                        ],
                        max_length=30,
                        verbose_name="type",
                    ),
                ),
                (
                    "other_type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("bulk_carrier", "Bulk carrier"),
                            ("gas_carrier", "Gas carrier"),
                            ("tanker", "Tanker"),
                            ("containership", "Containership"),
                            ("general_cargo", "General cargo ship"),
                            ("refrigerated_cargo", "Refrigerated cargo carrier"),
                            ("combination_carrier", "Combination carrier"),
                            ("lng_carrier", "LNG carrier"),
                            ("vehicle_carrier", "Vehicle carrier"),
                            ("roro_cargo", "Ro-ro cargo ship"),
                            ("roro_passenger", "Ro-ro passenger ship"),
                            ("cruise_passenger", "Cruise passenger ship"),
                            ("passenger", "Passenger ship"),
                            ("platform", "Platform or drilling rig"),
                            ("other", "Other"),
                        ],
                        max_length=30,
                        verbose_name="also fits the type",
                    ),
                ),
                (
                    "tanker_kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("crude_oil", "Crude oil tanker"),
                            ("oil", "Oil tanker"),
                            ("oil_chemical", "Oil and chemical tanker"),
                            ("chemical", "Chemical tanker"),
                        ],
                        max_length=20,
                        verbose_name="kind of tanker",
                    ),
                ),
                (
                    "gross_tonnage",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="gross tonnage",
                    ),
                ),
                (
                    "deadweight",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="deadweight",
                    ),
                ),
                (
                    "propulsion",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("diesel", "Diesel"),
                            ("diesel_electric", "Diesel-electric"),
                            ("turbine", "Turbine"),
                            ("hybrid", "Hybrid"),
                            ("other", "Other"),
                            ("none", "None"),
                        ],
                        max_length=20,
                        verbose_name="propulsion",
                    ),
                ),
                (
                    "contract_date",
                    models.DateField(blank=True, null=True, verbose_name="building contract"),
                ),
                (
                    "no_contract",
                    models.BooleanField(default=False, verbose_name="built without a contract"),
                ),
                ("keel_date", models.DateField(blank=True, null=True, verbose_name="keel laid")),
                ("delivery_date", models.DateField(blank=True, null=True, verbose_name="delivery")),
                (
                    "year_built",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="For information only: the rules need the dates.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1800),
                            django.core.validators.MaxValueValidator(2100),
                        ],
                        verbose_name="year built",
                    ),
                ),
                (
                    "declared_eedi",
                    models.FloatField(
                        blank=True,
                        help_text="As reported by others, and unverified.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="declared EEDI",
                    ),
                ),
                (
                    "domestic_only",
                    models.BooleanField(default=False, verbose_name="domestic voyages only"),
                ),
                (
                    "polar_category_a",
                    models.BooleanField(default=False, verbose_name="Polar Code category A"),
                ),
                (
                    "opted_in",
                    models.BooleanField(
                        default=False, verbose_name="surveyed even if under 400 GT"
                    ),
                ),
                ("exempt_from", models.DateField(editable=False, null=True)),
                ("exempt_until", models.DateField(editable=False, null=True)),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("under_construction", "Under construction"),
                            ("in_service", "In service"),
                            ("laid_up", "Laid up"),
                            ("withdrawn", "Withdrawn from service"),
                        ],
                        default="in_service",
                        max_length=50,
                        protected=True,
                        verbose_name="service",
                    ),
                ),
                ("withdrawn_on", models.DateField(editable=False, null=True)),
                ("revision", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "company",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ships",
                        to="ships.company",
                        verbose_name="company",
                    ),
                ),
                (
                    "flag",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ships",
                        to="ships.flag",
                        verbose_name="flag",
                    ),
                ),
            ],
            options={
                "verbose_name": "ship",
                "verbose_name_plural": "ships",
            },
        ),
        migrations.CreateModel(
            name="Installation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("hcfc", "System with HCFCs"),
                            ("ozone", "System with another ozone-depleting substance"),
                            ("incinerator", "Incinerator"),
                            ("equivalent", "Equivalent"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("system", models.CharField(max_length=100, verbose_name="system or equipment")),
                (
                    "location",
                    models.CharField(blank=True, max_length=100, verbose_name="location on board"),
                ),
                (
                    "substance",
                    models.CharField(blank=True, max_length=60, verbose_name="substance"),
                ),
                (
                    "installed_on",
                    models.DateField(blank=True, null=True, verbose_name="installed on"),
                ),
                (
                    "standard",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("MEPC.59(33)", "MEPC.59(33)"),
                            ("MEPC.76(40)", "MEPC.76(40)"),
                            ("MEPC.244(66)", "MEPC.244(66)"),
                        ],
                        max_length=20,
                        verbose_name="approved to resolution",
                    ),
                ),
                (
                    "equivalent",
                    models.CharField(blank=True, max_length=200, verbose_name="equivalent used"),
                ),
                (
                    "approval",
                    models.CharField(blank=True, max_length=100, verbose_name="approval reference"),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="installations",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "installation",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="HistoryEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=0)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("on", models.DateField()),
                ("actor_name", models.TextField()),
                ("event", models.CharField(max_length=60)),
                ("summary", models.TextField()),
                ("reason", models.TextField(blank=True)),
                (
                    "changes",
                    models.JSONField(
                        default=dict, encoder=django.core.serializers.json.DjangoJSONEncoder
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="history",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "history entry",
                "verbose_name_plural": "history",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="FormerName",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("folded_name", models.TextField()),
                ("until", models.DateField()),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="former_names",
                        to="ships.ship",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Engine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("model", models.CharField(max_length=100, verbose_name="manufacturer and model")),
                ("serial_number", models.CharField(max_length=40, verbose_name="serial number")),
                (
                    "use",
                    models.CharField(
                        help_text="For example: Main, E3.",
                        max_length=60,
                        verbose_name="use and test cycle",
                    ),
                ),
                (
                    "power_kw",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(150000),
                        ],
                        verbose_name="rated power, kW",
                    ),
                ),
                (
                    "speed_rpm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(10),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="rated speed, rpm",
                    ),
                ),
                (
                    "tier",
                    models.CharField(
                        choices=[
                            ("none", "None: no tier applies to it"),
                            ("1", "Tier I"),
                            ("2", "Tier II"),
                            ("3", "Tier III"),
                            ("2+3", "Tier II and Tier III"),
                        ],
                        max_length=4,
                        verbose_name="NOx tier",
                    ),
                ),
                (
                    "eiapp_number",
                    models.CharField(blank=True, max_length=60, verbose_name="EIAPP certificate"),
                ),
                (
                    "identical_installed_on",
                    models.DateField(
                        blank=True, null=True, verbose_name="installed as an identical replacement"
                    ),
                ),
                (
                    "converted_on",
                    models.DateField(blank=True, null=True, verbose_name="major conversion"),
                ),
                (
                    "approved_method",
                    models.BooleanField(
                        default=False, verbose_name="approved method installed (13.7)"
                    ),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="engines",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "engine",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="EmissionRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "fuel_outside_eca",
                    models.BooleanField(
                        default=True, verbose_name="0.50% fuel outside control areas"
                    ),
                ),
                (
                    "equivalent_outside_eca",
                    models.BooleanField(
                        default=False, verbose_name="an equivalent outside control areas"
                    ),
                ),
                (
                    "fuel_inside_eca",
                    models.BooleanField(
                        default=True, verbose_name="0.10% fuel inside control areas"
                    ),
                ),
                (
                    "equivalent_inside_eca",
                    models.BooleanField(
                        default=False, verbose_name="an equivalent inside control areas"
                    ),
                ),
                (
                    "sampling_points",
                    models.BooleanField(default=False, verbose_name="fuel oil sampling points"),
                ),
                (
                    "low_flashpoint",
                    models.BooleanField(default=False, verbose_name="a low-flashpoint fuel system"),
                ),
                (
                    "vapour_collection",
                    models.BooleanField(
                        default=False, verbose_name="an approved vapour collection system"
                    ),
                ),
                (
                    "voc_plan_reference",
                    models.CharField(
                        blank=True,
                        help_text="Crude oil tankers only.",
                        max_length=100,
                        verbose_name="approval of the VOC management plan",
                    ),
                ),
                (
                    "length",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="length, m",
                    ),
                ),
                (
                    "ship",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="emission_record",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "record of fuel and vapours",
            },
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file", models.FileField(upload_to=ships.models.attachments.stored_name)),
                ("name", models.CharField(max_length=200)),
                ("description", models.CharField(blank=True, max_length=200)),
                ("size", models.PositiveBigIntegerField()),
                ("sha256", models.CharField(max_length=64)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("added_by", models.TextField()),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attachments",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "attachment",
                "verbose_name_plural": "attachments",
            },
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("company", None),
                    models.Q(
                        ("is_administrator", False),
                        ("is_certifier", False),
                        ("is_coordinator", False),
                        ("is_superuser", False),
                        ("is_surveyor", False),
                        ("is_viewer", False),
                    ),
                    _connector="OR",
                ),
                name="company_user_has_no_office_role",
                violation_error_message="A company user cannot also hold a role in the office.",
            ),
        ),
        migrations.AddConstraint(
            model_name="contact",
            constraint=models.UniqueConstraint(fields=("company", "email"), name="one_contact"),
        ),
        migrations.AddConstraint(
            model_name="office",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="one_office"),
        ),
        migrations.AddIndex(
            model_name="ship",
            index=models.Index(fields=["name", "id"], name="ship_by_name"),
        ),
        migrations.AddIndex(
            model_name="ship",
            index=models.Index(fields=["imo"], name="ship_by_imo"),
        ),
        migrations.AddIndex(
            model_name="ship",
            index=models.Index(fields=["call_sign"], name="ship_by_call_sign"),
        ),
        migrations.AddIndex(
            model_name="ship",
            index=models.Index(fields=["official_number"], name="ship_by_official_number"),
        ),
        migrations.AddConstraint(
            model_name="ship",
            constraint=models.UniqueConstraint(
                condition=models.Q(("imo", ""), _negated=True),
                fields=("imo",),
                name="one_ship_per_imo_number",
                violation_error_message="A ship with this IMO number is already registered.",
            ),
        ),
    ]
